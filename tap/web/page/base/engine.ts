// Runs command lines in a worker. All that the page knows of the protocol comes from here.

const EXIT_TROUBLE = 2;

/** The bytes that page.html holds as base64. */
function embedded(name: string): ArrayBuffer {
    const text = atob(find(document, 'script', name).text);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
        bytes[i] = text.charCodeAt(i);
    }
    return bytes.buffer;
}

const moduleCode = embedded('module');
const workerUrl = URL.createObjectURL(
    new Blob([find(document, 'script', 'worker').text], {type: 'text/javascript'}));

class Engine {
    private readonly worker = new Worker(workerUrl);
    private readonly waiting: ((result: RunResult) => void)[] = [];
    private ending?: RunResult;

    constructor() {
        this.worker.onmessage = ({data}: MessageEvent<RunResult>) => this.waiting.shift()?.(data);
        this.worker.onerror = event => this.close(`otscope could not run: ${event.message}`);
        this.worker.postMessage(moduleCode);
    }

    get isClosed(): boolean {
        return this.ending !== undefined;
    }

    run(words: string[], options: RunOptions = {}): Promise<RunResult> {
        const request: RunRequest = {words, ...options};
        this.worker.postMessage(request);
        return new Promise(
            resolve => this.ending ? resolve(this.ending) : this.waiting.push(resolve));
    }

    /** The one JSON value that the command line prints; none if it fails. */
    async ask<T>(words: string[], options?: RunOptions): Promise<T|undefined> {
        return jsonOf<T>(await this.run(words, options));
    }

    /** Ends whatever runs. That and all later command lines fail with this message. */
    close(message = ''): void {
        const ending = this.ending = {status: EXIT_TROUBLE, out: '', err: message};
        this.worker.terminate();
        this.waiting.splice(0).forEach(resolve => resolve(ending));
    }
}

function jsonOf<T>({out}: RunResult): T|undefined {
    return out ? JSON.parse(out) : undefined;
}

function linesOf<T>({out}: RunResult): T[] {
    return out.split('\n').filter(Boolean).map(line => JSON.parse(line));
}

/** `--name=value`, or nothing for no value. */
function flag(name: string, value: string): string[] {
    return value.trim() === '' ? [] : [`--${name}=${value.trim()}`];
}
