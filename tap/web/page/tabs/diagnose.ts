// The first tab: takes what is dropped or pasted, and has the module read it.

const TYPING_PAUSE_MS = 250;
const PASTED_NAME = 'pasted';

/** The subcommand that takes the input. */
type InputKind = 'read'|'explain'|'check';

interface Input {
    files: Files;
    isPasted: boolean;
    kind?: InputKind;
}

/** The files and folders at the top, in the order of their names, as a shell gives them. */
function operandsOf(files: Files): string[] {
    const tops = new Set([...files.keys()].map(path => path.split('/')[0] ?? path));
    return [...tops].sort(new Intl.Collator('en', {numeric: true}).compare);
}

function titleOf({files, isPasted}: Input): string {
    const [first = '', ...others] = operandsOf(files);
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return isPasted ? 'Pasted text' : first + more;
}

class DiagnoseTab {
    private input?: Input;
    private engine?: Engine;
    /** Started ahead, so that an input need not wait for it. */
    private spare?: Engine = new Engine();
    private typing?: number;
    private readonly box: HTMLTextAreaElement;
    private readonly options: HTMLFormElement;
    private readonly results: ResultsView;
    private readonly progress: ProgressView;

    constructor(private readonly root: HTMLElement) {
        this.box = find(root, 'textarea', 'paste');
        this.options = find(root, 'form', 'options');
        this.results = new ResultsView(root);
        this.progress = new ProgressView(root);
        this.box.oninput = event => {
            clearTimeout(this.typing);
            const isTyped = /^(insertText|delete)/.test((event as InputEvent).inputType ?? '');
            this.typing =
                setTimeout(() => this.openText(this.box.value), isTyped ? TYPING_PAUSE_MS : 0);
        };
        this.options.onchange = () => this.open(this.input);
        this.options.onsubmit = event => event.preventDefault();
        library.fillMenu(find(this.options, 'select', 'dialect'), ['', 'By the evidence']);
        library.onChange(() => this.input && this.open(this.input));
        find(root, 'button', 'clear').onclick = () => {
            this.openText('');
            this.box.focus();
        };
    }

    offerOptions(): void {
        const named = (names: string[]) =>
            names.map((name): [string, string] => [name === 'auto' ? '' : name, name]);
        offer(find(this.options, 'select', 'format'), named(about.input));
        offer(find(this.options, 'select', 'base'), named(about.base));
        find(this.options, 'input', 'timeout').placeholder = String(about.timeout);
    }

    openText(text: string, kind?: InputKind): Promise<void> {
        if (this.box.value !== text) {
            this.box.value = text;
        }
        const files = new Map([[PASTED_NAME, new Blob([text])]]);
        return this.open(text.trim() === '' ? undefined : {files, isPasted: true, kind});
    }

    openFiles(files: Files): Promise<void> {
        this.box.value = '';
        return this.open({files, isPasted: false});
    }

    private chosen(tag: 'input'|'select', name: string): string {
        return find(this.options, tag, name).value;
    }

    /** The options that this subcommand has, and then its operands. */
    private argumentsFor(kind: InputKind, {files}: Input): string[] {
        const common = flag('dialect', this.chosen('select', 'dialect'));
        const base = flag('base', this.chosen('select', 'base'));
        if (kind === 'explain') {
            return [...common, ...base];
        }
        const reading = [
            ...base, ...flag('input', this.chosen('select', 'format')),
            ...flag('timeout', this.chosen('input', 'timeout')),
            ...this.chosen('input', 'ports').split(/[\s,]+/).flatMap(port => flag('port', port))
        ];
        return [...common, ...kind === 'read' ? reading : [], '--', ...operandsOf(files)];
    }

    /** It starts the engine's instance too, and loads the user's dialects into it. */
    private async kindOf(input: Input, engine: Engine): Promise<InputKind> {
        const named = this.chosen('select', 'kind') ||
            (this.chosen('select', 'format') ? 'read' : input.kind);
        const words = [
            'kind', ...library.options, ...flag('base', this.chosen('select', 'base')),
            ...input.isPasted ? ['--pasted'] : [], '--', ...operandsOf(input.files)
        ];
        const found = await engine.ask<InputKind>(words, {files: library.with(input.files)});
        return named as InputKind | undefined ?? found ?? 'read';
    }

    private async open(input?: Input): Promise<void> {
        clearTimeout(this.typing);
        this.engine?.close();
        this.input = input;
        const engine = this.engine = input && (this.spare ?? new Engine());
        this.spare = engine ? undefined : this.spare;
        this.results.begin(engine);
        this.progress.end();
        this.root.classList.toggle('empty', input === undefined);
        showMessages(find(this.root, 'p', 'messages'), '', false);
        this.root.setAttribute('aria-busy', String(input !== undefined));
        if (input !== undefined && engine !== undefined) {
            await this.decode(input, engine);
            if (engine === this.engine) {
                this.root.setAttribute('aria-busy', 'false');
                setTimeout(() => {
                    this.spare = this.spare ?? new Engine();
                }, TYPING_PAUSE_MS);
            }
        }
    }

    private async decode(input: Input, engine: Engine): Promise<void> {
        const title = titleOf(input);
        this.progress.begin(`Reading ${title}`, () => engine.close('Stopped.'));
        const kind = await this.kindOf(input, engine);
        const given = {
            files: library.with(input.files),
            stdin: new Blob([...input.files.values()])
        };
        const opened = await engine.run(
            [`show-${kind}`, '--format=json', ...this.argumentsFor(kind, input)],
            {stdin: given.stdin});
        const read = kind === 'read' && opened.status === 0 ?
            await this.readInSteps(title, engine) :
            undefined;
        if (engine !== this.engine) {
            return;
        }
        const {status, err} = read ?? opened;
        this.progress.end();
        const isWhole = status !== EXIT_TROUBLE && !read?.wasStopped;
        this.results.offerToSave(
            kind === 'explain' && button('Copy link', '', pressed => this.copyLink(pressed)),
            ...saveButtons(
                this.root, this.progress, saved => this.saveJob(saved, kind, input, given)));
        // What is only worth knowing comes after the verdict, if there is one.
        await this.results.show(
            {title, summary: read && jsonOf<Summary>(read), isWhole, remarks: isWhole ? err : ''});
        if (engine === this.engine && (!isWhole || !this.results.isShown)) {
            showMessages(
                find(this.root, 'p', 'messages'), err, status === EXIT_TROUBLE && !engine.isClosed);
        }
    }

    /** Its output is the summary. */
    private async readInSteps(title: string, engine: Engine):
        Promise<RunResult&{wasStopped: boolean}> {
        let stopWanted = false;
        let err = '';
        let step: Step|undefined;
        this.progress.begin(`Reading ${title}`, () => {
            stopWanted = true;
        });
        let next = engine.run(['step']);
        do {
            const current = next;
            next = engine.run(['step']);  // so that the worker never waits for the page
            const result = await current;
            err += result.err;
            step = jsonOf<Step>(result);
            if (step === undefined) {
                return {...result, err, wasStopped: false};
            }
            this.progress.show(
                `Reading ${title}: ${counted(step.records, 'record')}`, step.percent);
        } while (step.more && !stopWanted);
        const last = await next;
        step = jsonOf<Step>(last) ?? step;
        err += last.err;
        const end = await engine.run(['finish']);
        const note =
            step.more ? `Stopped at ${step.percent}%. What follows is of that part alone.` : '';
        return {...end, err: err + end.err + note, wasStopped: step.more};
    }

    private saveJob(saved: SavedKind, kind: InputKind, input: Input, given: RunOptions): SaveJob {
        const [first = ''] = operandsOf(input.files);
        const name = `${first.replace(/(.)\.[^.]*$/, '$1')}-otscope`;
        if (saved === 'jsonl') {
            return {
                ...given,
                name,
                words:
                    [kind, '--format=json', ...library.options, ...this.argumentsFor(kind, input)]
            };
        }
        const words =
            [...SAVING_WORDS[saved], ...library.options, ...this.argumentsFor('read', input)];
        // `read` takes no folder, so it is given the files in it.
        const inFolders = [...input.files.keys()].filter(path => path.includes('/')).sort();
        const end = words.lastIndexOf('--');
        return {
            ...given,
            name,
            words: [...words.filter((word, at) => at <= end || input.files.has(word)), ...inFolders]
        };
    }

    private async copyLink(pressed: HTMLElement): Promise<void> {
        const bytes = await this.engine?.ask<string>(['bytes']);
        await copyText(`${location.href.split('#')[0]}#explain=${bytes}`, pressed);
    }
}
