// Makes and finds elements. A string always becomes a text node, so nothing from outside is markup.

type Child = Node|string|false|undefined;
type Tag = keyof HTMLElementTagNameMap;

function fill<E extends Element>(parent: E, ...children: Child[]): E {
    parent.replaceChildren(...children.filter((child): child is Node|string => Boolean(child)));
    return parent;
}

function make<T extends Tag>(tag: T, classes = '', ...children: Child[]): HTMLElementTagNameMap[T] {
    const element = fill(document.createElement(tag), ...children);
    if (classes !== '') {
        element.className = classes;
    }
    return element;
}

/** The element of page.html that has this tag and class. */
function find<T extends Tag>(root: ParentNode, tag: T, name: string): HTMLElementTagNameMap[T] {
    const element = root.querySelector<HTMLElementTagNameMap[T]>(`${tag}.${name}`);
    if (element === null) {
        throw new Error(`the page has no ${tag}.${name}`);
    }
    return element;
}

/** Puts a copy of the template of this name into the element of this name. */
function unfold(root: ParentNode, name: string): HTMLElement {
    return fill(find(root, 'div', name), find(document, 'template', name).content.cloneNode(true));
}

function button(
    text: string, classes: string, act: (pressed: HTMLElement) => unknown): HTMLElement {
    const element = make('button', classes, text);
    element.type = 'button';
    element.onclick = () => act(element);
    return element;
}

function labelled(text: string, control: HTMLElement): HTMLElement {
    return make('label', 'field', make('span', '', text), control);
}

function checkbox(text: string, checked: boolean): [HTMLElement, HTMLInputElement] {
    const box = Object.assign(make('input'), {type: 'checkbox', checked});
    return [make('label', 'check', box, text), box];
}

/** Each choice is a value and its text. What was chosen stays chosen if it can. */
function offer(menu: HTMLSelectElement, choices: [string, string][]): HTMLSelectElement {
    const signature = JSON.stringify(choices);
    if (menu.dataset.choices !== signature) {
        const chosen = menu.value;
        menu.dataset.choices = signature;
        fill(
            menu,
            ...choices.map(([value, text]) => new Option(text, value, false, value === chosen)));
    }
    return menu;
}

/** Shows the lines that the program wrote to stderr. */
function showMessages(box: HTMLElement, text: string, isError: boolean): void {
    const lines = text.replace(/^otscope: /gm, '').trim();
    box.className = `messages ${isError ? 'error' : 'info'}`;
    box.textContent = lines;
    box.hidden = lines === '';
}

async function copyText(text: string, pressed: HTMLElement): Promise<void> {
    let copied = true;
    try {
        await navigator.clipboard.writeText(text);
    } catch {  // some browsers give a file no clipboard, but still have the old way
        const spare = Object.assign(make('textarea', 'unseen'), {value: text});
        pressed.after(spare);
        spare.select();
        copied = document.execCommand('copy');
        spare.remove();
        pressed.focus();
    }
    pressed.dataset.note = copied ? 'Copied' : 'Not copied';
    find(document, 'p', 'announcer').textContent = pressed.dataset.note;
    setTimeout(() => delete pressed.dataset.note, 1500);
}

function download(name: string, content: Blob): void {
    const href = URL.createObjectURL(new Blob([content], {type: 'application/octet-stream'}));
    Object.assign(make('a'), {href, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Leaving a box fires a change too. To redraw then would take a button from under the click. */
function onEdit(form: HTMLFormElement, act: (control: EventTarget|null) => void): void {
    const seen = new WeakMap<EventTarget, string>();
    form.onsubmit = event => event.preventDefault();
    form.oninput = form.onchange = ({target, type}) => {
        const control = target as HTMLInputElement;
        const state = `${control.checked} ${control.value}`;
        if (type === 'input' || seen.get(control) !== state) {
            act(control);
        }
        seen.set(control, type === 'input' ? state : '');
    };
}

/** While `work` runs, further calls only make it run once more afterwards. */
function oneAtATime(work: () => Promise<void>): () => Promise<void> {
    let last = Promise.resolve();
    let isQueued = false;
    return () => {
        if (!isQueued) {
            isQueued = true;
            last = last.catch(() => undefined).then(() => {
                isQueued = false;
                return work();
            });
        }
        return last;
    };
}
