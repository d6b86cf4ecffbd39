// Progress with a way to stop, and the files that the page saves.

const PROGRESS_EVERY_MS = 200;

class ProgressView {
    private readonly root: HTMLElement;
    private shownAt = 0;

    constructor(tab: HTMLElement) {
        this.root = unfold(tab, 'progress');
    }

    begin(text: string, stop: () => void): void {
        find(this.root, 'button', 'stop').onclick = stop;
        this.root.hidden = false;
        find(this.root, 'span', 'doing').textContent = text;
        find(this.root, 'progress', 'bar').removeAttribute('value');
        this.shownAt = performance.now();
    }

    show(text: string, percent: number): void {
        if (performance.now() - this.shownAt >= PROGRESS_EVERY_MS) {
            find(this.root, 'span', 'doing').textContent = text;
            find(this.root, 'progress', 'bar').value = percent;
            this.shownAt = performance.now();
        }
    }

    end(): void {
        this.root.hidden = true;
    }
}

type SavedKind = 'html'|'jsonl'|'pcapng';

interface SaveJob extends RunOptions {
    words: string[];
    /** Of the file to save, without its ending. */
    name: string;
}

/** Each file is what the program writes for the same input, made by a worker of its own. */
function saveButtons(
    tab: HTMLElement, progress: ProgressView,
    jobFor: (kind: SavedKind) => Promise<SaveJob>| SaveJob): HTMLElement[] {
    async function save(kind: SavedKind): Promise<void> {
        const {words, name, ...options} = await jobFor(kind);
        const engine = new Engine();
        progress.begin(`Writing ${name}.${kind}`, () => engine.close());
        const {saved, err} = await engine.run(words, {...options, saving: '-'});
        engine.close();
        progress.end();
        if (saved?.size) {
            download(`${name}.${kind}`, saved);
        } else if (err !== '') {
            showMessages(find(tab, 'p', 'messages'), err, true);
        }
    }
    return [
        button('Save HTML report', '', () => save('html')),
        button('Save JSON', '', () => save('jsonl')),
        button('Save pcapng', '', () => save('pcapng')),
    ];
}

const SAVING_WORDS: Record<SavedKind, string[]> = {
    html: ['report'],
    jsonl: ['read', '--format=json'],
    pcapng: ['read', '--write=-'],
};
