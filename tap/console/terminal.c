// The terminal, through ncurses: shows a canvas and reads keys.
#include "console/terminal.h"

#include "console/scene.h"
#include "platform/file.h"
#include "platform/signals.h"
#include "platform/tty.h"

#include <curses.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

enum { ESCAPE_WAIT_MS = 50, COLUMNS_MAX = 2000, LINES_MAX = 1000, INK_COUNT = INK_ERROR + 1 };

static struct {
    FILE *keyboard;
    int keyboard_fd;
    FILE *output;
    SCREEN *screen;
    bool unicode;
    bool color;
    attr_t inks[INK_COUNT];
    // For giving the terminal back from a signal handler, where ncurses may not be called.
    atomic_bool entered;
    char reset_codes[256];
    size_t reset_codes_size;
} tty;

// NULL if the terminal lacks it.
static const char *capability(const char *name) {
    const char *text = tigetstr(name);
    return (intptr_t)text == -1 ? NULL : text;
}

bool terminal_is_usable(void) {
    int cause = 0;
    if (!is_terminal(FD_STDOUT) || !tty_is_in_foreground() ||
        setupterm(NULL, FD_STDOUT, &cause) != OK) {
        return false;
    }
    const bool places_cursor = capability("cup") != NULL;
    del_curterm(cur_term);
    FILE *keyboard = tty_open_keyboard(&tty.keyboard_fd);
    return keyboard != NULL && fclose(keyboard) == 0 && places_cursor;
}

static void rescue(void *context) {
    (void)context;
    if (atomic_exchange(&tty.entered, false) &&
        tty_restore(tty.reset_codes, tty.reset_codes_size)) {
        stderr_release();
    }
}

bool terminal_open(bool color, port_error *error) {
    tty.keyboard = tty_open_keyboard(&tty.keyboard_fd);
    if (tty.keyboard == NULL) {
        return port_fail(error, errno, "cannot open /dev/tty for the console's keys: %s",
                         strerror(errno));
    }
    tty.output = tty_output_open();
    if (tty.output == NULL) {
        port_fail(error, errno, "cannot start the console: %s", strerror(errno));
        fclose(tty.keyboard);
        return false;
    }
    tty.color = color;
    tty.unicode = tty_use_locale();
    cleanup_add(rescue, &tty);
    return true;
}

void terminal_close(void) {
    terminal_leave();
    cleanup_remove(&tty);
    if (tty.screen != NULL) {
        delscreen(tty.screen);
        tty.screen = NULL;
    }
    tty_output_close();
    fclose(tty.keyboard);
}

int terminal_keyboard(void) { return tty.keyboard_fd; }

// Only the terminal's own eight colours, on its own background, so that any theme stays readable.
static void choose_inks(void) {
    static const struct {
        short color; // -1 for the terminal's own
        attr_t with_color;
        attr_t without;
    } LOOKS[INK_COUNT] = {
        [INK_PLAIN] = {-1, A_NORMAL, A_NORMAL},
        [INK_FAINT] = {-1, A_DIM, A_NORMAL},
        [INK_BOLD] = {-1, A_BOLD, A_BOLD},
        [INK_GOOD] = {COLOR_GREEN, A_BOLD, A_BOLD},
        [INK_COMMAND] = {COLOR_CYAN, A_NORMAL, A_NORMAL},
        [INK_REPLY] = {COLOR_GREEN, A_NORMAL, A_NORMAL},
        [INK_NOTE] = {COLOR_MAGENTA, A_NORMAL, A_NORMAL},
        [INK_WARNING] = {COLOR_YELLOW, A_NORMAL, A_BOLD},
        [INK_ERROR] = {COLOR_RED, A_BOLD, A_BOLD},
    };
    const bool colors = tty.color && has_colors() && start_color() == OK;
    const short background = colors && use_default_colors() == OK ? -1 : COLOR_BLACK;
    for (int i = 0; i < INK_COUNT; i++) {
        tty.inks[i] = colors ? LOOKS[i].with_color : LOOKS[i].without;
        if (colors && LOOKS[i].color >= 0) {
            init_pair((short)i, LOOKS[i].color, background);
            tty.inks[i] |= (attr_t)COLOR_PAIR(i);
        }
    }
}

static int add_to_reset_codes(int byte) {
    if (tty.reset_codes_size < sizeof tty.reset_codes) {
        tty.reset_codes[tty.reset_codes_size++] = (char)byte;
    }
    return byte;
}

static void prepare_reset_codes(void) {
    static const char *const STEPS[] = {"sgr0", "cnorm", "rmkx", "cr", "rmcup"};
    tty.reset_codes_size = 0;
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS; i++) {
        if (capability(STEPS[i]) != NULL) {
            tputs(capability(STEPS[i]), 1, add_to_reset_codes);
        }
    }
}

// Terminals such as PuTTY and serial consoles send these under the name of one that does not.
static void define_common_keys(void) {
    static const struct {
        const char *sequence;
        int key;
    } KEYS[] = {
        {"\033[A", KEY_UP},     {"\033[B", KEY_DOWN},   {"\033[C", KEY_RIGHT}, {"\033[D", KEY_LEFT},
        {"\033[H", KEY_HOME},   {"\033[1~", KEY_HOME},  {"\033[F", KEY_END},   {"\033[4~", KEY_END},
        {"\033[5~", KEY_PPAGE}, {"\033[6~", KEY_NPAGE},
    };
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++) {
        if (key_defined(KEYS[i].sequence) == 0) {
            define_key(KEYS[i].sequence, KEYS[i].key);
        }
    }
}

static bool start_ncurses(void) {
    tty.screen = newterm(NULL, tty.output, tty.keyboard);
    if (tty.screen == NULL) {
        return false;
    }
    prepare_reset_codes();
    choose_inks();
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    define_common_keys();
    nodelay(stdscr, TRUE);
    leaveok(stdscr, TRUE);
    idlok(stdscr, TRUE);
    typeahead(-1);
    if (getenv("ESCDELAY") == NULL) {
        set_escdelay(ESCAPE_WAIT_MS);
    }
    // A stray Ctrl-S would stop the screen, and with it the decoding.
    if (tty_disable_flow_control()) {
        def_prog_mode();
    }
    return true;
}

bool terminal_enter(void) {
    if (tty.entered) {
        return true;
    }
    if (!tty_is_in_foreground() || !tty_save_modes()) {
        return false;
    }
    fflush(stdout);
    tty.entered = true;
    if (tty.screen != NULL) {
        def_shell_mode();
        refresh();
    } else if (!start_ncurses()) {
        tty.entered = false;
        return false;
    }
    keypad(stdscr, TRUE); // after endwin it would be off until the first key had been misread
    curs_set(0);
    stderr_hold();
    return true;
}

void terminal_leave(void) {
    if (tty.entered) {
        tty_output_pass_on(true);
        endwin();
        tty.entered = false;
        stderr_release();
    }
}

// After an Esc: drops the rest of a sequence that ncurses does not know, lest it act as keys.
static bool skip_unknown_sequence(void) {
    int next = getch();
    if (next != '[' && next != 'O') {
        if (next != ERR) {
            ungetch(next);
        }
        return false;
    }
    do {
        next = getch();
    } while (next >= ' ' && next < '@');
    return true;
}

int terminal_read_key(void) {
    static const int KEYS[][2] = {
        {ERR, TERMINAL_NO_KEY},           {KEY_UP, PRESS_UP},       {KEY_DOWN, PRESS_DOWN},
        {KEY_LEFT, PRESS_LEFT},           {KEY_RIGHT, PRESS_RIGHT}, {KEY_PPAGE, PRESS_PAGE_UP},
        {KEY_NPAGE, PRESS_PAGE_DOWN},     {KEY_HOME, PRESS_HOME},   {KEY_END, PRESS_END},
        {KEY_F(1), PRESS_HELP},           {KEY_ENTER, PRESS_ENTER}, {'\r', PRESS_ENTER},
        {KEY_BACKSPACE, PRESS_BACKSPACE}, {'\b', PRESS_BACKSPACE},
    };
    for (;;) {
        const int key = getch();
        for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++) {
            if (KEYS[i][0] == key) {
                return KEYS[i][1];
            }
        }
        if (key <= UINT8_MAX && (key != PRESS_ESCAPE || !skip_unknown_sequence())) {
            return key;
        }
    }
}

void terminal_fit(canvas *screen) {
    int width = 0;
    int height = 0;
    if (tty_size(&width, &height)) {
        height = height < LINES_MAX ? height : LINES_MAX;
        width = width < COLUMNS_MAX ? width : COLUMNS_MAX;
        if (is_term_resized(height, width)) {
            resize_term(height, width);
            terminal_forget_screen();
        }
    }
    canvas_reset(screen, COLS, LINES);
}

static wchar_t stand_in(wchar_t character) {
    static const wchar_t SIGNS[][2] = {
        {GLYPH_CROSS, L'x'}, {GLYPH_ELLIPSIS, L'~'}, {GLYPH_LEFT, L'<'},  {GLYPH_RIGHT, L'>'},
        {GLYPH_RULE, L'-'},  {GLYPH_TRACK, L'|'},    {GLYPH_THUMB, L'#'},
    };
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS; i++) {
        if (SIGNS[i][0] == character) {
            return SIGNS[i][1];
        }
    }
    return character;
}

static attr_t look_of(cell place) {
    const attr_t look = tty.inks[place.ink];
    if (place.found) {
        return place.inverse ? look | A_UNDERLINE : tty.inks[INK_WARNING] | A_REVERSE;
    }
    return place.inverse ? (look & ~A_BOLD) | A_REVERSE : look;
}

void terminal_show(const canvas *screen) {
    erase();
    const cell *place = screen->cells;
    for (int y = 0; y < screen->height; y++) {
        for (int x = 0; x < screen->width; x++, place++) {
            if (place->character != 0 &&
                (place->character != L' ' || place->inverse || place->found)) {
                const wchar_t text[] = {tty.unicode ? place->character : stand_in(place->character),
                                        0};
                const attr_t look = look_of(*place);
                cchar_t character;
                setcchar(&character, text, look & ~A_COLOR, (short)PAIR_NUMBER(look), NULL);
                mvadd_wch(y, x, &character);
            }
        }
    }
    if (!tty_output_catch(refresh)) {
        terminal_forget_screen();
        refresh();
    }
}

void terminal_forget_screen(void) { clearok(curscr, TRUE); }
