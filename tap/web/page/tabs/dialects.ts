// Lists the dialects, loads the user's own, and sets their commands side by side.

/** Two commands with the same signature are the same on the wire. */
function signatureOf(commands: Command[]): string {
    const shape = (layout?: Command['request']) => [layout?.size, layout?.fields.map(valuesText)];
    return JSON.stringify(
        commands.map(({code,
                       item,
                       op,
                       name,
                       request,
                       report}) => [code, item, op, name, shape(request), shape(report)]));
}

function valuesText(field: Field): string {
    const choices =
        field.choices?.filter(({role}) => role !== 'reserved')
            .map(({label, value}) => `${label} = ${hexOf(value)}`.replace(/ /g, '\u00A0'));
    return field.kind === 'number' ? field.usage ?? '' : choices?.join(', ') ?? field.usage ?? '';
}

function codeText({code, item}: Command): string {
    return item === undefined ? hexOf(code) : `${hexOf(code)} ${hexOf(item)}`;
}

function differenceBadge(cells: Command[][], byCode: boolean): HTMLElement {
    const texts = cells.filter(cell => cell.length > 0)
                      .map(cell => cell.map(byCode ? commandTitle : codeText).join());
    return new Set(texts).size > 1 ?
        make('span', 'badge warning', byCode ? 'other commands' : 'other codes') :
        make('span', 'badge info', 'other values');
}

class DialectsTab {
    private readonly compared = new Map<string, HTMLInputElement>();
    private readonly form: HTMLFormElement;

    constructor(
        private readonly root: HTMLElement, private readonly build: (command: Command) => void) {
        this.form = find(root, 'form', 'filters');
        onEdit(this.form, () => this.compare());
        library.onChange(() => {
            fill(
                find(root, 'div', 'dialect-cards'),
                ...library.dialects.map(each => this.card(each)));
            this.compare();
        });
    }

    /** False if a file is faulty. */
    async load(files: Files): Promise<boolean> {
        const {status, err} = await library.load(files);
        const done =
            `Loaded ${[...files.keys()].join(', ')}. It is in use until you close this page.`;
        showMessages(find(this.root, 'p', 'messages'), status === 0 ? done : err, status !== 0);
        return status === 0;
    }

    private card({dialect, displays, file, codes, used, draft, source, confirmed}: Dialect):
        HTMLElement {
        const [label, box] = checkbox(
            dialect, this.compared.get(dialect)?.checked ?? (used === 'always' || Boolean(file)));
        box.onchange = () => this.compare();
        this.compared.set(dialect, box);
        const save = button(`Save ${dialect}.dialect`, 'link', async () => {
            const {saved} = await library.run(['dialects', `--export=${dialect}`], {saving: '-'});
            download(`${dialect}.dialect`, saved ?? new Blob());
        });
        return make(
            'div', 'card',
            make(
                'h3', '', label, draft && make('span', 'badge warning', 'unconfirmed draft'),
                file && make('span', 'badge info', file)),
            make('p', '', displays),
            make(
                'details', 'more',
                make('summary', '', `${counted(codes, 'code')}, and their source`),
                make('p', '', source), make('p', '', confirmed), save));
    }

    private entry(command: Command, byCode: boolean, showsValues: boolean): HTMLElement {
        const fields =
            [...command.request.fields, ...command.report?.fields ?? []].filter(({usage}) => usage);
        const text = byCode ? commandTitle(command) : codeText(command);
        return make(
            'div', '', button(text, byCode ? 'link' : 'link code', () => this.build(command)),
            command.doubtful && make('span', 'badge warning', 'doubtful'),
            ...showsValues ?
                fields.map(
                    field =>
                        make('small', '', make('b', '', `${field.label}: `), valuesText(field))) :
                []);
    }

    private compare(): void {
        const names = library.dialects.map(({dialect}) => dialect)
                          .filter(name => this.compared.get(name)?.checked);
        const byCode = find(this.form, 'select', 'order').value === 'code';
        const showsValues = find(this.form, 'input', 'with-values').checked;
        const onlyDifferences = find(this.form, 'input', 'differences').checked;
        const words = find(this.form, 'input', 'search').value.toLowerCase().split(/[\s-]+/);
        const groups = new Map<string, Command[]>();
        for (const command of library.commands.filter(({dialect}) => names.includes(dialect))) {
            const key = byCode ? hexOf(command.code) : `${command.name} ${command.op}`;
            groups.set(key, [...groups.get(key) ?? [], command]);
        }
        const rows = [...groups.keys()].sort().flatMap(key => {
            const commands = groups.get(key) ?? [];
            const cells = names.map(name => commands.filter(({dialect}) => dialect === name));
            const differs =
                new Set(cells.filter(cell => cell.length > 0).map(signatureOf)).size > 1;
            const text = commands.map(each => `${commandTitle(each)} ${codeText(each)}`)
                             .join(' ')
                             .toLowerCase();
            if (commands[0] === undefined || !words.every(word => text.includes(word)) ||
                (onlyDifferences && !differs)) {
                return [];
            }
            return make(
                'tr', '',
                make(
                    'th', '', byCode ? make('code', '', key) : commandTitle(commands[0]),
                    differs && differenceBadge(cells, byCode)),
                ...cells.map(
                    cell => make(
                        'td', '', ...cell.map(each => this.entry(each, byCode, showsValues)))));
        });
        const titles = [byCode ? 'Code' : 'Command', ...names].map(title => make('th', '', title));
        fill(
            find(this.root, 'table', 'comparison'), make('thead', '', make('tr', '', ...titles)),
            make('tbody', '', ...rows));
        find(this.form, 'output', 'count').value = counted(rows.length, 'row');
    }
}
