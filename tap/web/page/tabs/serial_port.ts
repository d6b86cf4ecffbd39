// One port of Web Serial: it is read until it is closed, and waited for when it is unplugged.

const REOPEN_MS = 1000;
const PORT_BUFFER_SIZE = 65536;

type PortNews = 'break'|'lost'|'unplugged'|'replugged';

interface PortListener {
    hear(bytes: Uint8Array): void;
    learn(news: PortNews): void;
    /** The browser does not say which byte it was. */
    garbled(): void;
}

class OpenPort {
    private reader?: ReadableStreamDefaultReader<Uint8Array>;
    private reading?: Promise<void>;
    private isClosed = false;

    constructor(readonly port: SerialPort, private readonly baudRate: number) {}

    open(): Promise<void> {
        return this.port.open({baudRate: this.baudRate, bufferSize: PORT_BUFFER_SIZE});
    }

    listen(listener: PortListener): void {
        this.reading = this.readAll(listener);
    }

    async write(bytes: Uint8Array): Promise<void> {
        const writer = this.port.writable?.getWriter();
        if (writer === undefined) {
            throw new Error('the port is unplugged');
        }
        await writer.write(bytes).finally(() => writer.releaseLock());
    }

    async close(): Promise<void> {
        this.isClosed = true;
        await this.reader?.cancel().catch(() => undefined);
        await this.reading;
        await this.port.close().catch(() => undefined);  // an unplugged one may be closed already
    }

    private async readAll(listener: PortListener): Promise<void> {
        while (!this.isClosed) {
            const fault = await this.readUntilFault(listener);
            if (fault === 'BreakError' || fault === 'BufferOverrunError') {
                listener.learn(fault === 'BreakError' ? 'break' : 'lost');
            } else if (fault === 'FramingError' || fault === 'ParityError') {
                listener.garbled();
            } else if (!this.isClosed) {
                listener.learn('unplugged');
                await this.reopen(listener);
            }
        }
    }

    /** Returns the name of the fault. After a line error the port has a new stream. */
    private async readUntilFault(listener: PortListener): Promise<string> {
        const reader = this.reader = this.port.readable?.getReader();
        try {
            for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
                listener.hear(read.value);
            }
            return '';
        } catch (fault) {
            return (fault as Error).name;
        } finally {
            reader?.releaseLock();
            this.reader = undefined;
        }
    }

    private async reopen(listener: PortListener): Promise<void> {
        await this.port.close().catch(() => undefined);
        while (!this.isClosed) {
            await new Promise(resolve => setTimeout(resolve, REOPEN_MS));
            if (!this.isClosed && await this.open().then(() => true, () => false)) {
                listener.learn('replugged');
                return;
            }
        }
    }
}
