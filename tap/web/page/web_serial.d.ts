// What the page uses of Web Serial, which TypeScript's own library lacks.

interface SerialPort {
    readonly readable: ReadableStream<Uint8Array>|null;
    readonly writable: WritableStream<Uint8Array>|null;
    open(options: {baudRate: number, bufferSize: number}): Promise<void>;
    close(): Promise<void>;
}

interface Navigator {
    readonly serial?: {requestPort(): Promise<SerialPort>};
}
