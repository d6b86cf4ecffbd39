// Joins the tabs, and sends what the user drops, pastes or links to where it belongs.

type TabName = 'diagnose'|'build'|'dialects'|'live';

let about: About;

const panelOf = (name: TabName) => find(document, 'section', name);
const tabButtons = [...document.querySelectorAll<HTMLElement>('[role=tab]')];

const diagnoseTab = new DiagnoseTab(panelOf('diagnose'));
const buildTab = new BuildTab(panelOf('build'));
const liveTab = new LiveTab(panelOf('live'));
const dialectsTab = new DialectsTab(panelOf('dialects'), command => {
    buildTab.form.choose(command);
    showTab('build').focus();
});

/** Returns its button. */
function showTab(name: TabName): HTMLElement {
    for (const tab of tabButtons) {
        const controlled = tab.getAttribute('aria-controls') as TabName;
        tab.setAttribute('aria-selected', String(controlled === name));
        panelOf(controlled).hidden = controlled !== name;
    }
    return find(document, 'button', `tab-${name}`);
}

async function takeFiles(files: Files): Promise<void> {
    await ready;
    const isDialect = (path: string) => /^[^/]*\.dialect$/i.test(path);
    const dialects = new Map([...files].filter(([path]) => isDialect(path)));
    const inputs = new Map([...files].filter(([path]) => !isDialect(path)));
    if (dialects.size > 0 && (!await dialectsTab.load(dialects) || inputs.size === 0)) {
        showTab('dialects');
    } else if (inputs.size > 0) {
        showTab('diagnose');
        await diagnoseTab.openFiles(inputs);
    }
}

async function takeText(text: string, kind?: InputKind): Promise<void> {
    await ready;
    showTab('diagnose');
    await diagnoseTab.openText(text, kind);
}

/** Text that goes into a box is that box's business. */
function takeTransfer(event: Event, transfer: DataTransfer|null): void {
    const isInBox = event.target instanceof Element &&
        event.target.matches('input:not([type=checkbox], [type=file]), textarea');
    const text = transfer?.getData('text/plain');
    // An office program copies a picture along with the text.
    if (transfer?.files.length &&
        !(text && event.type === 'paste' && transfer.files[0]?.type.startsWith('image/'))) {
        event.preventDefault();
        droppedFiles(transfer).then(
            takeFiles,
            fault => showMessages(
                find(panelOf('diagnose'), 'p', 'messages'),
                `Cannot read what was dropped: ${fault}`, true));
    } else if (text && (!isInBox || !event.isTrusted)) {
        event.preventDefault();
        takeText(text);
    }
}

function followLink(): void {
    const bytes = new URLSearchParams(location.hash.slice(1)).get('explain');
    if (bytes !== null) {
        takeText(bytes, 'explain');
    }
}

function connectTabs(): void {
    tabButtons.forEach((tab, index) => {
        tab.onclick = () => showTab(tab.getAttribute('aria-controls') as TabName);
        tab.onkeydown = ({key}) => {
            const move = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
            const next = tabButtons[(index + move + tabButtons.length) % tabButtons.length];
            if (move !== 0) {
                next?.focus();
                next?.click();
            }
        };
    });
}

function connectInputs(): void {
    for (const chooser of document.querySelectorAll<HTMLInputElement>('input[type=file]')) {
        chooser.onchange = async () => {
            const files = namedFiles(chooser.files ?? []);
            chooser.value = '';  // so that the same file can be chosen again
            await (chooser.matches('.dialect-file') ? dialectsTab.load(files) : takeFiles(files));
        };
    }
    for (const example of document.querySelectorAll<HTMLElement>('button[data-text]')) {
        example.onclick = () => takeText(example.dataset.text ?? '');
    }
    find(document, 'button', 'example').onclick = () =>
        takeFiles(new Map([['example.pcap', new Blob([embedded('example')])]]));
    const showTarget = (shown: boolean) => document.body.classList.toggle('dragging', shown);
    document.ondragover = event => {
        event.preventDefault();
        showTarget(event.dataTransfer?.types.includes('Files') ?? false);
    };
    document.ondragleave = event =>
        showTarget(event.relatedTarget !== null && document.body.matches('.dragging'));
    document.ondrop = event => {
        showTarget(false);
        takeTransfer(event, event.dataTransfer);
    };
    document.onpaste = event => takeTransfer(event, event.clipboardData);
    window.onhashchange = followLink;
}

async function startModule(): Promise<void> {
    const result = await library.runPlain(['about']);
    if (result.status !== 0) {
        showMessages(find(panelOf('diagnose'), 'p', 'messages'), result.err, true);
        return;
    }
    about = JSON.parse(result.out);
    find(document, 'span', 'version').textContent = about.version;
    diagnoseTab.offerOptions();
    liveTab.offerOptions();
    await library.load(NO_FILES);
}

const ready = startModule();
connectTabs();
connectInputs();
followLink();
