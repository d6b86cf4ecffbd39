// A worker: it runs the page's command lines in the module, and answers each in turn.

let code: Promise<WebAssembly.Module>;
let host: Host;
let repeating: number|undefined;
let queue = Promise.resolve();

async function answer(request: RunRequest): Promise<RunResult> {
    if (request.files !== undefined) {
        host = new Host(request.files);
        await host.start(await code);
    }
    if (request.every !== undefined) {
        clearInterval(repeating);
        // A page's own timers are slowed down when its tab is hidden; a worker's are not.
        repeating =
            request.every > 0 ? setInterval(() => host.run(request), request.every) : undefined;
    }
    return host.run(request);
}

self.onmessage = ({data}: MessageEvent<RunRequest|ArrayBuffer>) => {
    if (data instanceof ArrayBuffer) {
        code = WebAssembly.compile(data);
        return;
    }
    queue =
        queue.then(() => answer(data))
            .catch(failure => ({status: 2, out: '', err: `otscope could not start: ${failure}`}))
            .then(result => self.postMessage(result));
};
