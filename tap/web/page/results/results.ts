// All that is shown of one input or live line: the verdict, the displays and the conversation.

const VERDICTS_OPEN = 4;

interface Outcome {
    title: string;
    /** Absent where the frames are no conversation. */
    summary?: Summary;
    /** False if it could not be read to its end, or was stopped. */
    isWhole: boolean;
    isLive?: boolean;
    /** The program's messages. */
    remarks?: string;
}

function totalsText({title, summary}: Outcome, verdict: Verdict): string {
    if (summary === undefined) {
        return `${title}: ${counted(verdict.rows + verdict.left_out, 'record')}`;
    }
    const seconds = (summary.last_time ?? 0) - (summary.first_time ?? 0);
    return `${title}: ${counted(summary.frames, 'frame')} (${
               counted(summary.commands, 'command')}, ` +
        `${counted(summary.replies, 'reply', 'replies')})${
               seconds > 0 ? ` in ${duration(seconds)}` : ''}`;
}

function limitText(verdict: Verdict): string {
    const limit = grouped(about.rows_max);
    const problems = verdict.problems_left_out > 0 ?
        `, ${grouped(verdict.problems_left_out)} of them problems` :
        '';
    return `The table has the first ${limit} rows, and after them only the problems, up to ${
               limit} more. ` +
        `It leaves out ${counted(verdict.left_out, 'row')}${problems}. ` +
        'The verdict, the displays and the saved files cover everything.';
}

class ResultsView {
    private engine?: Engine;
    private readonly root: HTMLElement;
    private readonly verdict: VerdictView;
    private readonly conversation: ConversationView;

    constructor(tab: HTMLElement) {
        this.root = unfold(tab, 'results');
        this.conversation =
            new ConversationView(find(this.root, 'section', 'conversation'), tab.id);
        this.verdict =
            new VerdictView(find(this.root, 'section', 'verdicts'), n => this.conversation.goTo(n));
    }

    /** Hides what is shown. The rows will be those of this engine. */
    begin(engine?: Engine): void {
        this.engine = engine;
        this.root.hidden = true;
        this.verdict.clear();
        this.conversation.begin(engine);
    }

    get isShown(): boolean {
        return !this.root.hidden;
    }

    offerToSave(...buttons: Child[]): void {
        fill(find(this.root, 'div', 'saves'), ...buttons);
    }

    /** Returns the last record, unless rows are left out. */
    async show(outcome: Outcome): Promise<TraceRecord|undefined> {
        const engine = this.engine;
        const verdict = await engine?.ask<Verdict>(['verdict']);
        if (verdict === undefined || engine !== this.engine) {
            return undefined;
        }
        this.root.hidden = verdict.rows === 0 && !outcome.isLive;
        find(this.root, 'p', 'totals').textContent = totalsText(outcome, verdict);
        find(this.root, 'p', 'notes').textContent = outcome.summary?.notes.join(' ') ?? '';
        showMessages(
            find(find(this.root, 'div', 'remarks'), 'p', 'messages'), outcome.remarks ?? '', false);
        const conversation = find(this.root, 'section', 'conversation');
        const isOneFrame = verdict.rows === 1 && outcome.summary === undefined;
        conversation.classList.toggle('one-frame', isOneFrame);
        find(conversation, 'h2', 'title').textContent = isOneFrame ? 'Byte by byte' :
            outcome.summary                                        ? 'Conversation' :
                                                                     'Frames';
        showMessages(
            find(conversation, 'p', 'messages'), verdict.left_out > 0 ? limitText(verdict) : '',
            false);
        this.showVerdict(outcome, verdict);
        this.showDisplays(outcome.summary, verdict.groups);
        this.conversation.offerFilters(outcome.summary?.displays ?? [], verdict.groups);
        const first = ranked(verdict.groups)[0]?.examples[0]?.record.n;
        await (
            outcome.isLive ? this.conversation.refresh(true) :
                             this.conversation.goTo(first ?? 1, false));
        return verdict.last;
    }

    private showVerdict({summary, isWhole, isLive}: Outcome, verdict: Verdict): void {
        const records = verdict.rows + verdict.left_out;
        if (verdict.groups.length > 0) {
            const hasFleet = (summary?.attention.length ?? 0) > 0;
            this.verdict.show(
                verdict.groups,
                isLive || hasFleet ? 1 :
                    summary        ? VERDICTS_OPEN :
                                     Infinity);
        } else if (records === 0) {
            this.verdict.showPlain(
                'info', 'Nothing heard yet',
                'If this stays so, check the cable and the baud rate.');
        } else if (summary?.attention.length) {
            this.verdict.showPlain(
                'warning', 'A display needs attention',
                'No frame is faulty, but see the list below.');
        } else {
            this.verdict.showPlain(
                isWhole ? 'good' : 'info',
                isWhole ? 'No problem found' : 'No problem in the part that was read',
                records === 1 ? verdict.last?.summary ?? '' :
                                'Nothing is wrong with these frames.');
        }
    }

    private showDisplays(summary: Summary|undefined, groups: FindingGroup[]): void {
        const box = find(this.root, 'section', 'fleet');
        const show: ShowDisplay = (display, n) => this.conversation.showDisplay(display, n);
        if (!box.contains(document.activeElement)) {
            fill(
                box, ...summary?.attention.length ? attentionList(summary, show) : [],
                ...summary?.displays.length ? displaysTable(summary, groups, show) : []);
        }
    }
}
