// The files that the module reads and writes.

const PORTION = 2 << 20;
const PORTIONS_AHEAD = 8;

/** The module cannot wait, so portions are read ahead while it rests between its steps. */
class FileSource {
    private bytes: Uint8Array = new Uint8Array();
    private portion = 0;
    private readonly ahead = new Map<number, ArrayBuffer|undefined>();

    constructor(private readonly content: Blob|Uint8Array) {}

    /** Up to `most` bytes, and none at the end. */
    take(most: number): Uint8Array {
        if (this.bytes.length === 0) {
            this.bytes = this.nextPortion();
        }
        const taken = this.bytes.subarray(0, most);
        this.bytes = this.bytes.subarray(most);
        return taken;
    }

    private nextPortion(): Uint8Array {
        const content = this.content;
        const index = this.portion++;
        if (content instanceof Uint8Array) {
            return index === 0 ? content : new Uint8Array();
        }
        const slice = (at: number) => content.slice(at * PORTION, (at + 1) * PORTION);
        if (index * PORTION >= content.size) {
            return new Uint8Array();
        }
        const ready = this.ahead.get(index);
        this.ahead.delete(index);
        // Not after the first portion, which is all that a look at a file needs.
        const last = index > 0 ? Math.min(index + PORTIONS_AHEAD, content.size / PORTION) : 0;
        for (let at = index + 1; at < last; at++) {
            if (!this.ahead.has(at)) {
                this.ahead.set(at, undefined);
                slice(at).arrayBuffer().then(
                    bytes => this.ahead.has(at) && this.ahead.set(at, bytes),
                    () => this.ahead.delete(at));
            }
        }
        return new Uint8Array(ready ?? new FileReaderSync().readAsArrayBuffer(slice(index)));
    }
}

/** Large output goes into a blob, which the browser may keep on disk. */
class FileSink {
    private earlier?: Blob;
    private recent: Uint8Array[] = [];
    private recentSize = 0;

    add(bytes: Uint8Array): void {
        this.recent.push(bytes.slice());
        this.recentSize += bytes.length;
    }

    /** Whether it is time to call `blob`, if text will not be asked for. */
    get isLarge(): boolean {
        return this.recentSize > PORTION;
    }

    blob(): Blob {
        this.earlier = new Blob([this.earlier ?? '', ...this.recent as BlobPart[]]);
        this.recent = [];
        this.recentSize = 0;
        return this.earlier;
    }

    text(): string {
        const decoder = new TextDecoder();
        return this.recent.map(bytes => decoder.decode(bytes, {stream: true})).join('');
    }
}

/** The names in each folder. */
function foldersOf(files: Files): Map<string, string[]> {
    const folders = new Map<string, string[]>();
    for (const path of files.keys()) {
        const names = path.split('/');
        for (let isNew = true; isNew && names.length > 1;) {
            const name = names.pop() ?? '';
            const entries = folders.get(names.join('/')) ?? [];
            isNew = entries.length === 0;
            entries.push(name);
            folders.set(names.join('/'), entries);
        }
    }
    return folders;
}
