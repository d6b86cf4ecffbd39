// Builds a command from a dialect's table. The module checks the values and makes the bytes.

const FIRST_COMMAND = 'get power';

interface ValueControl {
    view: HTMLElement;
    /** As it is typed on a command line; "" leaves it out. */
    value(): string;
}

function choiceControl(field: Field): ValueControl {
    const choices = (field.choices ?? []).filter(({role}) => role !== 'reserved');
    const menu = offer(make('select'), [
        ...field.if_omitted ? [['', '(leave out)'] as [string, string]] : [],
        ...choices.map(({typed, label}): [string, string] => [typed, label])
    ]);
    menu.value = field.if_omitted ?
        '' :
        (choices.find(({value}) => value === field.usual) ?? choices[0])?.typed ?? '';
    return {view: labelled(capitalised(field.label), menu), value: () => menu.value};
}

function flagsControl(field: Field): ValueControl {
    const boxes = (field.choices ?? []).map(({label, value, typed}) => {
        const [view, box] = checkbox(label, ((field.usual ?? 0) & value) !== 0);
        return {view, box, typed};
    });
    return {
        view: make(
            'fieldset', '', make('legend', '', capitalised(field.label)),
            ...boxes.map(({view}) => view)),
        value: () =>
            boxes.filter(({box}) => box.checked).map(({typed}) => typed).join('+') || 'none',
    };
}

function typedControl(field: Field): ValueControl {
    const isShownAsSent = !field.scale && !field.bias && !field.radix;
    const start =
        isShownAsSent && (field.usual ?? 0) >= (field.min ?? 0) ? field.usual : field.shown_min;
    const box = Object.assign(make('input'), {type: 'text', spellcheck: false});
    box.value = field.if_omitted ? '' : String(start ?? '');
    box.placeholder = field.if_omitted ? 'optional' : '';
    const view = labelled(capitalised(field.label), box);
    view.append(make('small', '', field.usage));
    return {view, value: () => box.value.trim()};
}

function controlFor(field: Field): ValueControl {
    const makers:
        Record<string, typeof typedControl> = {choice: choiceControl, flags: flagsControl};
    return (makers[field.kind] ?? typedControl)(field);
}

class CommandForm {
    private controls = new Map<string, ValueControl>();
    private readonly form: HTMLFormElement;
    private readonly dialect: HTMLSelectElement;
    private readonly command: HTMLSelectElement;

    constructor(root: HTMLElement, private readonly onChange: () => void) {
        this.form = find(unfold(root, 'command-form'), 'form', 'command');
        this.dialect = find(this.form, 'select', 'dialect');
        this.command = find(this.form, 'select', 'name');
        library.fillMenu(this.dialect);
        library.onChange(() => this.offerCommands());
        onEdit(this.form, target => {
            if (target === this.dialect) {
                this.offerCommands();
            } else if (target === this.command) {
                this.offerValues();
            } else {
                onChange();
            }
        });
    }

    get dialectOption(): string[] {
        return flag('dialect', this.dialect.value);
    }

    get options(): string[] {
        return [...this.dialectOption, `--monitor=${find(this.form, 'input', 'monitor').value}`];
    }

    /** Such as "set", "power", "state=on". */
    get words(): string[] {
        const values = [...this.controls].filter(([, control]) => control.value() !== '');
        return [
            ...this.command.value.split(' '),
            ...values.map(([key, control]) => `${key}=${control.value()}`)
        ];
    }

    choose(command: Command): void {
        this.dialect.value = command.dialect;
        this.offerCommands(`${command.op} ${command.name}`);
    }

    private get commands(): Command[] {
        return library.commands.filter(
            ({dialect, op}) => dialect === this.dialect.value && /^[gs]et$/.test(op));
    }

    private offerCommands(wanted = this.command.value || FIRST_COMMAND): void {
        const titles =
            new Map(this.commands.map(each => [`${each.op} ${each.name}`, commandTitle(each)]));
        offer(this.command, [...titles].sort());
        this.command.value = titles.has(wanted) ? wanted : titles.keys().next().value ?? '';
        this.offerValues();
    }

    private offerValues(): void {
        const chosen = this.commands.find(({op, name}) => `${op} ${name}` === this.command.value);
        const fields = chosen?.request.fields.filter(field => field.usage !== undefined) ?? [];
        this.controls = new Map(fields.map(field => [field.key, controlFor(field)]));
        fill(
            find(this.form, 'div', 'values'), ...[...this.controls.values()].map(({view}) => view));
        this.onChange();
    }
}

class BuildTab {
    readonly form: CommandForm;

    constructor(private readonly root: HTMLElement) {
        const built = find(root, 'div', 'built');
        const build = oneAtATime(() => this.build());
        let latest: Promise<void>;
        this.form = new CommandForm(root, async () => {
            built.setAttribute('aria-busy', 'true');
            const own = latest = build();
            await own;
            built.setAttribute('aria-busy', String(own !== latest));
        });
    }

    private async build(): Promise<void> {
        const {options, dialectOption, words} = this.form;
        const built =
            await library.run(['build', '--notation=compact', ...options, '--', ...words]);
        const hex = built.out.trim();
        const explained = hex &&
            await library.run(['explain', '--format=json', '--base=hex', ...dialectOption, hex]);
        const [record] = explained ? linesOf<TraceRecord>(explained) : [];
        showMessages(
            find(this.root, 'p', 'messages'), built.err.replace(/note: /g, 'Note: '),
            built.status !== 0);
        fill(
            find(this.root, 'div', 'built'),
            hex !== '' && copyBox(record?.summary ?? 'The frame', hex),
            ...(record?.findings ?? []).map(({severity,
                                              text}) => make('p', `finding ${severity}`, text)),
            record && partsTable(record));
    }
}
