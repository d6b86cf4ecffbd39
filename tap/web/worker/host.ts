// One instance of the module, and what it imports. tap/platform/browser/host.h is the other side.

interface ModuleExports {
    memory: WebAssembly.Memory;
    _initialize(): void;
    malloc(size: number): number;
    run_words(text: number, count: number): number;
}

const [STDIN, STDOUT, STDERR] = [0, 1, 2];
const [HOST_MISSING, HOST_FOLDER] = [-1, -2];
const WASI_NOT_SUPPORTED = 52;

let timeOrigin = performance.timeOrigin;

/** The browser's fine clock stands still while the computer sleeps. */
function milliseconds(): number {
    const behind = Date.now() - timeOrigin - performance.now();
    timeOrigin += behind > 1000 ? behind : 0;
    return timeOrigin + performance.now();
}

class Host {
    private module!: ModuleExports;
    private readonly open = new Map<number, FileSource|FileSink>();
    private readonly written = new Map<string, FileSink>();
    private readonly folders: Map<string, string[]>;
    private lastFd = STDERR;
    private savesStdout = false;

    constructor(private readonly files: Files) {
        this.folders = foldersOf(files);
    }

    async start(code: WebAssembly.Module): Promise<void> {
        const instance = await WebAssembly.instantiate(
            code, {env: this.platform(), wasi_snapshot_preview1: this.wasi()});
        this.module = instance.exports as unknown as ModuleExports;
        this.module._initialize();
    }

    run({words, stdin, saving}: RunRequest): RunResult {
        const [out, err] = [new FileSink(), new FileSink()];
        this.open.set(STDIN, new FileSource(stdin ?? new Uint8Array()));
        this.open.set(STDOUT, out).set(STDERR, err);
        this.written.set('-', out);
        this.savesStdout = saving === '-';
        const line = ['otscope', ...words].map(word => `${word.replace(/\0/g, ' ')}\0`);
        const text = new TextEncoder().encode(line.join(''));
        const at = this.module.malloc(text.length);
        this.bytes(at, text.length).set(text);
        let status: number;
        try {
            status = this.module.run_words(at, line.length);
        } catch (failure) {
            return {status: 2, out: '', err: `${err.text()}otscope stopped: ${failure}`};
        }
        const saved = saving === undefined ? undefined : this.written.get(saving)?.blob();
        return {status, out: out.text(), err: err.text(), saved};
    }

    private bytes(at: number, size?: number): Uint8Array {
        return new Uint8Array(this.module.memory.buffer, at >>> 0, size);
    }

    private string(at: number): string {
        const bytes = this.bytes(at);
        return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    }

    private openFile(path: string, toWrite: boolean): number {
        const content = this.files.get(path);
        const file = toWrite ? new FileSink() : content && new FileSource(content);
        if (file === undefined) {
            return -1;
        }
        if (file instanceof FileSink) {
            this.written.set(path, file);
        }
        this.open.set(++this.lastFd, file);
        return this.lastFd;
    }

    private read(fd: number, at: number, capacity: number): number {
        try {
            const bytes = (this.open.get(fd) as FileSource).take(capacity);
            this.bytes(at, bytes.length).set(bytes);
            return bytes.length;
        } catch {  // the file has changed or gone since it was dropped
            return -1;
        }
    }

    private write(fd: number, at: number, size: number): void {
        const file = this.open.get(fd) as FileSink;
        file.add(this.bytes(at, size));
        if (file.isLarge && (fd > STDERR || this.savesStdout)) {
            file.blob();
        }
    }

    private platform(): WebAssembly.ModuleImports {
        return {
            host_open: (path: number, toWrite: number) =>
                this.openFile(this.string(path), toWrite !== 0),
            host_read: this.read.bind(this),
            host_write: this.write.bind(this),
            host_close: (fd: number) => this.open.delete(fd),
            host_size: (path: number) => this.files.get(this.string(path))?.size ??
                (this.folders.has(this.string(path)) ? HOST_FOLDER : HOST_MISSING),
            host_entry: (folder: number, index: number, at: number, capacity: number) => {
                const name = this.folders.get(this.string(folder))?.[index];
                new TextEncoder().encodeInto(
                    name ?? '', this.bytes(at, capacity).fill(0).subarray(0, -1));
                return name !== undefined;
            },
            host_milliseconds: milliseconds,
            host_zone_offset: (seconds: number) =>
                -60 * new Date(seconds * 1000).getTimezoneOffset(),
        };
    }

    /** What wasi-libc needs for stdio, getenv and for exit. */
    private wasi(): WebAssembly.ModuleImports {
        const calls: WebAssembly.ModuleImports = {
            fd_write: (fd: number, pieces: number, count: number, written: number) => {
                const words = new DataView(this.module.memory.buffer);
                let total = 0;
                for (let at = pieces; at < pieces + 8 * count; at += 8) {
                    this.write(fd, words.getUint32(at, true), words.getUint32(at + 4, true));
                    total += words.getUint32(at + 4, true);
                }
                words.setUint32(written, total, true);
                return 0;
            },
            environ_sizes_get: (count: number, size: number) => {
                this.bytes(count, 4).fill(0);
                this.bytes(size, 4).fill(0);
                return 0;
            },
            proc_exit: (status: number) => {
                throw new Error(`exit status ${status}`);
            },
        };
        return new Proxy(
            calls, {get: (_, name: string) => calls[name] ?? (() => WASI_NOT_SUPPORTED)});
    }
}
