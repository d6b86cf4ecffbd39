// What the page and its workers say to each other. A worker's first message is the module's code.

/** By path. A folder is there if a path goes through it. */
type Files = Map<string, Blob>;

interface RunOptions {
    /** Starts a new instance of the module, which sees these files. */
    files?: Files;
    stdin?: Blob|Uint8Array;
    /** The output to hand back as a file: its name, or "-" for standard output. */
    saving?: string;
    /** Runs the command line again every so many milliseconds; 0 ends that. */
    every?: number;
}

interface RunRequest extends RunOptions {
    words: string[];
}

interface RunResult {
    status: number;
    out: string;
    err: string;
    saved?: Blob;
}
