// The conversation: its filters, and a table that asks the module for the rows in view.

const ROWS_BEYOND_VIEW = 6;
const SEARCH_PAUSE_MS = 150;

function conversationRow(record: TraceRecord, index: number): HTMLElement {
    const worst = record.findings?.[0];
    const when = record.time !== undefined ? dateAndTime(record.time)[1] :
        record.packet                      ? `line ${record.packet}` :
                                             '';
    const cells = [
        make('span', 'number', String(record.n)),
        make('span', 'when', when),
        make('span', 'whom', displayName(record).replace(', monitor ', ' · ')),
        make(
            'span', `what ${record.direction ?? 'event'}`, worst && make('span', 'badge', worst.id),
            record.summary),
        make(
            'span', 'wait',
            record.latency_ms !== undefined && `${record.latency_ms.toFixed(1)} ms`),
    ];
    cells.forEach(cell => cell.setAttribute('role', 'gridcell'));
    const row = make('div', `row ${worst?.severity ?? ''}`, ...cells);
    row.setAttribute('role', 'row');
    row.setAttribute('aria-rowindex', String(index + 2));
    return row;
}

class ConversationView {
    private engine?: Engine;
    private count = 0;
    private filter = '';
    private selected?: {index: number, n: number};
    private readonly form: HTMLFormElement;
    private readonly grid: HTMLElement;
    private readonly draw = oneAtATime(() => this.drawRows());

    constructor(private readonly root: HTMLElement, private readonly name: string) {
        this.form = find(root, 'form', 'filters');
        this.grid = find(root, 'div', 'grid');
        let typing: number|undefined;
        onEdit(this.form, () => {
            clearTimeout(typing);
            typing = setTimeout(() => this.refresh(), SEARCH_PAUSE_MS);
        });
        this.grid.onscroll = this.draw;
        this.grid.onkeydown = event => this.takeKey(event);
        new ResizeObserver(this.draw).observe(this.grid);
    }

    begin(engine?: Engine): void {
        this.engine = engine;
        this.count = 0;
        this.filter = 'none yet';
        this.selected = undefined;
        this.form.reset();
        fill(find(this.root, 'div', 'rows'));
        fill(
            find(this.root, 'aside', 'detail'),
            make('p', 'faint', 'Choose a row to take its frame apart.'));
    }

    offerFilters(displays: Display[], groups: FindingGroup[]): void {
        const whom =
            displays.map((each): [string, string] => [this.displayValue(each), displayName(each)]);
        offer(find(this.form, 'select', 'whom'), [['', 'All displays'], ...whom]);
        const ids = [...new Set(groups.map(({id}) => id))].sort();
        offer(
            find(this.form, 'select', 'which'),
            [['', 'Any or none'], ...ids.map((id): [string, string] => [id, id])]);
    }

    /** With `follows`, the end stays in view if it was. */
    async refresh(follows = false): Promise<void> {
        const grid = this.grid;
        const wasAtEnd = grid.scrollHeight - grid.scrollTop - grid.clientHeight < this.rowHeight;
        const [before, index] = [this.filter, await this.select(this.selected?.n)];
        if (follows && wasAtEnd) {
            grid.scrollTop = grid.scrollHeight;
        } else if (before !== this.filter) {
            grid.scrollTop = (index ?? 0) * this.rowHeight - grid.clientHeight / 2;
        }
        if (this.selected !== undefined) {
            this.selected.index = index ?? -1;
        }
        await this.draw();
    }

    /** Selects record `n`, and lifts the filters if they hide it. */
    async goTo(n: number, takesFocus = true): Promise<void> {
        let index = await this.select(n);
        if (index === undefined) {
            this.form.reset();
            index = await this.select(n);
        }
        this.grid.scrollTop = (index ?? 0) * this.rowHeight - this.grid.clientHeight / 2;
        await (index === undefined ? this.draw() : this.choose(index));
        if (takesFocus) {
            this.root.scrollIntoView();
            this.grid.focus({preventScroll: true});
        }
    }

    async showDisplay(display: {address: string, monitor: number|null}, n?: number): Promise<void> {
        this.form.reset();
        const menu = find(this.form, 'select', 'whom');
        menu.value = this.displayValue(display);
        menu.selectedIndex = Math.max(0, menu.selectedIndex);
        if (n !== undefined && await this.select(n) !== undefined) {
            await this.goTo(n);
        } else {
            await this.refresh();
            this.root.scrollIntoView();
        }
    }

    private displayValue(display: {address: string, monitor: number|null}): string {
        return `${display.monitor} ${display.address}`;
    }

    private get rowHeight(): number {
        return parseFloat(getComputedStyle(this.grid).getPropertyValue('--row'));
    }

    private filterWords(): string[] {
        const [, monitor = '', address = ''] =
            /^(\d+) (.*)/.exec(find(this.form, 'select', 'whom').value) ?? [];
        return [
            ...flag('address', address), ...flag('monitor', monitor),
            ...flag('finding', find(this.form, 'select', 'which').value),
            ...flag('search', find(this.form, 'input', 'search').value),
            ...find(this.form, 'input', 'problems').checked ? ['--problems'] : []
        ];
    }

    /** Applies the filters, and returns the index that record `n` then has. */
    private async select(n = 0): Promise<number|undefined> {
        const words = this.filterWords();
        const same = JSON.stringify(words) === this.filter ? ['--new-rows'] : [];
        this.filter = JSON.stringify(words);
        const found = await this.engine?.ask<{count: number, index?: number}>(
            ['select', `--locate=${n}`, ...same, ...words]);
        this.count = found?.count ?? 0;
        this.grid.style.setProperty('--count', String(this.count));
        this.grid.setAttribute('aria-rowcount', String(this.count + 1));
        find(this.form, 'output', 'count').value =
            this.count === 0 && words.length > 0 ? 'No row matches' : counted(this.count, 'row');
        return found?.index;
    }

    private async rows(first: number, count: number): Promise<TraceRecord[]> {
        const result = await this.engine?.run(['rows', `--first=${first}`, `--count=${count}`]);
        return result ? linesOf(result) : [];
    }

    private async drawRows(): Promise<void> {
        const first =
            Math.max(0, Math.floor(this.grid.scrollTop / this.rowHeight) - ROWS_BEYOND_VIEW);
        const count = Math.ceil(this.grid.clientHeight / this.rowHeight) + 2 * ROWS_BEYOND_VIEW;
        const rows = (await this.rows(first, count)).map((record, offset) => {
            const row = conversationRow(record, first + offset);
            row.id = `${this.name}-row-${record.n}`;
            row.setAttribute('aria-selected', String(record.n === this.selected?.n));
            // Not on the click: a live line may have drawn the row anew by then.
            row.onmousedown = row.onclick = () => this.choose(first + offset);
            return row;
        });
        this.grid.style.setProperty('--first', String(first));
        fill(find(this.grid, 'div', 'rows'), ...rows);
        this.grid.setAttribute('aria-activedescendant', `${this.name}-row-${this.selected?.n}`);
    }

    private async choose(index: number): Promise<void> {
        const selected = this.selected = {index, n: this.selected?.n ?? 0};
        const [grid, height] = [this.grid, this.rowHeight];
        const titles = find(grid, 'div', 'titles').offsetHeight;
        grid.scrollTop = Math.min(
            index * height,
            Math.max(grid.scrollTop, (index + 1) * height + titles - grid.clientHeight));
        const [record] = await this.rows(index, 1);
        if (record !== undefined && selected === this.selected) {
            selected.n = record.n;
            fill(find(this.root, 'aside', 'detail'), ...frameDetail(record, n => this.goTo(n)));
            await this.draw();
        }
    }

    private takeKey(event: KeyboardEvent): void {
        const page = Math.floor(this.grid.clientHeight / this.rowHeight) - 2;
        const moves: Record<string, number> = {
            ArrowUp: -1,
            ArrowDown: 1,
            PageUp: -page,
            PageDown: page,
            Home: -Infinity,
            End: Infinity
        };
        const move = moves[event.key];
        if (move !== undefined && this.count > 0) {
            event.preventDefault();
            this.choose(Math.max(0, Math.min(this.count - 1, (this.selected?.index ?? -1) + move)));
        }
    }
}
