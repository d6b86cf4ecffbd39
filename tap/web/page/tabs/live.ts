// A live line: one or two serial ports, or the demo. It is recorded, so that it can be saved.

const STEP_EVERY_MS = 5;
const REDRAW_EVERY_MS = 250;
const RECORDING = 'live.pcapng';

/** Cancel has the focus, so that Enter is safe. */
function confirmDanger(danger: string): Promise<boolean> {
    const dialog = find(document, 'dialog', 'question');
    find(dialog, 'p', 'danger').textContent = `${capitalised(danger)}.`;
    dialog.returnValue = '';
    dialog.showModal();
    return new Promise(resolve => {
        dialog.onclose = () => resolve(dialog.returnValue === 'yes');
    });
}

class LiveTab {
    private engine?: Engine;
    private ports: OpenPort[] = [];
    private decoding: string[] = [];
    private title = '';
    private redrawing?: number;
    private readonly results: ResultsView;
    private readonly form: CommandForm;
    private readonly redraw = oneAtATime(() => this.show(['summary']));

    constructor(private readonly root: HTMLElement) {
        this.results = new ResultsView(root);
        this.results.offerToSave(
            ...saveButtons(root, new ProgressView(root), kind => this.saveJob(kind)));
        this.form = new CommandForm(root, () => undefined);
        library.fillMenu(find(root, 'select', 'line-dialect'), ['', 'By the evidence']);
        find(root, 'p', 'no-serial').hidden = navigator.serial !== undefined;
        this.button('open-port').onclick = this.button('second-port').onclick = () =>
            this.addPort();
        this.button('demo').onclick = () => this.start();
        this.button('end').onclick = () => this.stop();
        this.button('send').onclick = () =>
            this.send([...this.form.options, '--', 'line', ...this.form.words]);
        find(root, 'form', 'raw').onsubmit = event => {
            event.preventDefault();
            // What is a reset in a draft dialect counts only if that is named.
            const dialect = flag('dialect', find(root, 'select', 'line-dialect').value);
            this.send([...dialect, `--raw=${find(root, 'input', 'raw-bytes').value}`, 'line']);
        };
        this.showState('Not connected.');
    }

    offerOptions(): void {
        find(this.root, 'input', 'baud').value = String(about.baud);
    }

    private button(name: string): HTMLButtonElement {
        return find(this.root, 'button', name);
    }

    private tell(text: string, isError = true): void {
        showMessages(find(this.root, 'p', 'messages'), text, isError);
    }

    private showState(text: string): void {
        const isOn = this.redrawing !== undefined;
        find(this.root, 'p', 'state').textContent = text;
        this.root.classList.toggle('on', isOn);
        this.button('open-port').hidden = this.button('demo').hidden = isOn;
        this.button('open-port').disabled = navigator.serial === undefined;
        this.button('second-port').hidden = this.ports.length !== 1;
        this.button('end').hidden = !isOn;
        find(this.root, 'section', 'sending').hidden = !isOn || this.ports.length > 1;
    }

    private async addPort(): Promise<void> {
        const baud = find(this.root, 'input', 'baud');
        const chosen =
            baud.reportValidity() && await navigator.serial?.requestPort().catch((fault: Error) => {
                this.tell(
                    fault.name === 'NotFoundError' ? 'No port was chosen.' : fault.message,
                    fault.name !== 'NotFoundError');
            });
        if (!chosen) {
            return;
        }
        if (this.ports.some(({port}) => port === chosen)) {
            this.tell('That port is open already. A tap needs one port for each wire.');
            return;
        }
        const port = new OpenPort(chosen, baud.valueAsNumber);
        try {
            await port.open();
        } catch (fault) {
            this.tell(`Cannot open the port: ${
                (fault as Error).message} Another program may be using it.`);
            return;
        }
        const index = this.ports.push(port) - 1;
        const started = this.start();
        const hear = (news: string, stdin?: Uint8Array) =>
            this.engine?.run(['hear', `--port=${index}`, `--news=${news}`], {stdin});
        port.listen({
            hear: bytes => hear('bytes', bytes),
            learn: hear,
            garbled: () => this.tell(
                'The port reports framing or parity errors. Check the baud rate and the cable.'),
        });
        await started;
    }

    /** On the ports that are open; with none, the demo. What was shown before is dropped. */
    private async start(): Promise<void> {
        const baud = find(this.root, 'input', 'baud').value;
        const ports = this.ports.length;
        this.engine?.close();
        const engine = this.engine = new Engine();
        this.results.begin(engine);
        this.title = ports > 0 ? 'Serial line' : 'Demo';
        this.decoding = [
            ...library.options, ...flag('dialect', find(this.root, 'select', 'line-dialect').value)
        ];
        clearInterval(this.redrawing);
        this.redrawing = setInterval(this.redraw, REDRAW_EVERY_MS);
        this.showState([
            'Listening to a simulated controller and two simulated displays.',
            `Listening to one port at ${baud} baud.`,
            `Listening to two ports at ${baud} baud. A tap sends nothing.`
        ][ports] ?? '');
        const words = [
            'show-line', `--ports=${ports}`, ...ports > 0 ? flag('baud', baud) : [],
            `--write=${RECORDING}`
        ];
        const {status, err} = await engine.run(
            [...words, ...this.decoding, ports > 0 ? 'serial' : 'demo'],
            {files: library.with(NO_FILES)});
        this.tell(err);
        await (status === 0 ? engine.run(['step'], {every: STEP_EVERY_MS}) : this.stop());
    }

    private async stop(): Promise<void> {
        clearInterval(this.redrawing);
        this.redrawing = undefined;
        const closing = this.ports.splice(0).map(port => port.close());
        this.showState('Stopped. What was heard stays below.');
        await this.show(['finish'], {every: 0});
        await Promise.all(closing);
    }

    private async show(words: string[], options?: RunOptions): Promise<void> {
        const summary = await this.engine?.ask<Summary>(words, options);
        if (summary !== undefined) {
            const last =
                await this.results.show({title: this.title, summary, isWhole: true, isLive: true});
            fill(
                find(this.root, 'p', 'latest'),
                last && 'Latest: ', last && make('b', '', last.summary));
        }
    }

    private async send(words: string[]): Promise<void> {
        const result = await this.engine?.run(['say', ...words]);
        const {danger, hex} = (result && jsonOf<{danger?: string, hex?: string}>(result)) ?? {};
        this.tell(result?.err ?? '', result?.status !== 0);
        if (danger !== undefined && await confirmDanger(danger)) {
            await this.send(['--yes', ...words]);
        } else if (hex) {
            await this.ports[0]
                ?.write(bytesOfHex(hex))
                .catch((fault: Error) => this.tell(`The command was not sent: ${fault.message}`));
        }
    }

    private async saveJob(kind: SavedKind): Promise<SaveJob> {
        const result = await this.engine?.run(['summary'], {saving: RECORDING});
        const files = library.with(new Map([[RECORDING, result?.saved ?? new Blob()]]));
        return {
            name: 'live-otscope',
            files,
            words: [...SAVING_WORDS[kind], ...this.decoding, RECORDING]
        };
    }
}
