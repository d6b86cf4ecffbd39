// The dialects in use, the user's own among them, and the command lines that end at once.

const NO_FILES: Files = new Map();

class Library {
    dialects: Dialect[] = [];
    commands: Command[] = [];
    private own = NO_FILES;
    private readonly engine = new Engine();
    private readonly listeners: (() => void)[] = [];

    /** The options that load the user's dialects. */
    get options(): string[] {
        return optionsToLoad(this.own);
    }

    /** These files, and those that `options` names. */
    with(files: Files): Files {
        return new Map([...this.own, ...files]);
    }

    /** Runs a subcommand that takes dialect files. */
    run([subcommand = '', ...words]: string[], options?: RunOptions): Promise<RunResult> {
        return this.engine.run(
            [subcommand, ...this.options, ...words], {files: this.own, ...options});
    }

    /** Runs one that does not. */
    runPlain(words: string[]): Promise<RunResult> {
        return this.engine.run(words, {files: NO_FILES});
    }

    onChange(listener: () => void): void {
        this.listeners.push(listener);
    }

    /** Adds files, or replaces those of their names. If one is faulty, nothing changes. */
    async load(added: Files): Promise<RunResult> {
        const files = this.with(added);
        const options = ['--format=json', ...optionsToLoad(files)];
        const listed = await this.engine.run(['dialects', ...options], {files});
        if (listed.status === 0) {
            // A copy, since a browser cannot read a file again once it has been edited.
            const copies = [...files].map(
                async([name, file]):
                    Promise<[string, Blob]> => [name, new Blob([await file.arrayBuffer()])]);
            this.own = new Map(await Promise.all(copies));
            const dialects = linesOf<Dialect>(listed);
            this.commands = await this.commandsOf(dialects);
            this.dialects = dialects;
            this.listeners.forEach(listener => listener());
        }
        return listed;
    }

    /** Some dialects, such as drafts, are listed only when they are named. */
    private async commandsOf(dialects: Dialect[]): Promise<Command[]> {
        const list = async (...options: string[]) =>
            linesOf<Command>(await this.run(['commands', '--format=json', ...options]));
        const usual = await list();
        const others =
            dialects.filter(({dialect}) => !usual.some(each => each.dialect === dialect));
        return usual.concat(
            ...await Promise.all(others.map(({dialect}) => list(`--dialect=${dialect}`))));
    }

    /** Keeps a menu of the dialects up to date. `first` comes before them. */
    fillMenu(menu: HTMLSelectElement, ...first: [string, string][]): void {
        const named = ({dialect, draft}: Dialect):
            [string, string] => [dialect, draft ? `${dialect} (unconfirmed draft)` : dialect];
        offer(menu, first);
        this.onChange(() => offer(menu, [...first, ...this.dialects.map(named)]));
    }
}

function optionsToLoad(files: Files): string[] {
    return [...files.keys()].map(name => `--dialect-file=${name}`);
}

const library = new Library();
