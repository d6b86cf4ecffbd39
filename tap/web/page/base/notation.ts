// Bytes to copy, in the notation of the user's control system. One choice holds for the whole page.

const NOTATION_TITLES: Record<string, string> = {
    amx: 'AMX',
    percent: 'Percent (Extron, URL)'
};
const AS_WRITTEN = 'as-written';

/** A browser may deny a file its storage. */
function storedNotation(name?: string): string|undefined {
    try {
        if (name !== undefined) {
            localStorage.setItem('otscope-notation', name);
        }
        return localStorage.getItem('otscope-notation') ?? undefined;
    } catch {
        return name;
    }
}

let chosenNotation = storedNotation();
const notationsKnown = new Map<string, Promise<{name: string, text: string}[]>>();

function notationsOf(hex: string): Promise<{name: string, text: string}[]> {
    const texts = notationsKnown.get(hex) ??
        library.runPlain(['notations', hex])
            .then(result => linesOf<{name: string, text: string}>(result));
    notationsKnown.set(hex, texts);
    return texts;
}

function chooseNotation(name: string): void {
    chosenNotation = name;
    storedNotation(name);
    for (const menu of document.querySelectorAll<HTMLSelectElement>('select.notation')) {
        menu.value = name;
        menu.dispatchEvent(new Event('input'));
    }
}

/** `asWritten` is the same in the notation of the source file that it is for. */
function copyBox(title: string, hex: string, asWritten?: string): HTMLElement {
    const code = make('code', '', asWritten ?? spacedHex(hex));
    const menu = make('select', 'notation');
    notationsOf(hex).then(known => {
        const all = asWritten ? [{name: AS_WRITTEN, text: asWritten}, ...known] : known;
        offer(
            menu,
            all.map(
                ({name}) => [name, NOTATION_TITLES[name] ?? capitalised(name.replace('-', ' '))]));
        menu.selectedIndex =
            asWritten ? 0 : Math.max(0, all.findIndex(({name}) => name === chosenNotation));
        const show = () => {
            code.textContent = all[menu.selectedIndex]?.text ?? '';
        };
        menu.oninput = show;
        menu.onchange = () => menu.value === AS_WRITTEN ? show() : chooseNotation(menu.value);
        show();
    });
    const copy = button('Copy', 'primary', pressed => copyText(code.textContent ?? '', pressed));
    return make(
        'div', 'copy-box', make('p', 'kicker', title), code,
        make('div', 'copy-controls', make('label', 'inline', 'Notation', menu), copy));
}
