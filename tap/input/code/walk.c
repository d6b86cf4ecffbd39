// Walks folders, and tells text from binaries.
#include "input/code/walk.h"

#include <errno.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/writer.h"
#include "input/text/lines.h"
#include "input/text/scan.h"
#include "platform/file.h"

enum { BINARY_SAMPLE = 4096 };

// The paths that are still to be looked at, the next one last.
typedef struct {
    char **paths;
    size_t count;
    size_t capacity;
    const char *folder; // being listed
} path_stack;

static void push_name(void *context, const char *name) {
    path_stack *stack = context;
    if (is_among(name, strlen(name), ".git .hg .svn node_modules ")) {
        return;
    }
    if (stack->count == stack->capacity) {
        stack->capacity = stack->capacity * 2 + 64;
        stack->paths = must_resize(stack->paths, stack->capacity, sizeof *stack->paths);
    }
    const char *folder = strcmp(stack->folder, ".") == 0 ? "" : stack->folder;
    const size_t size = strlen(folder) + strlen(name) + 2;
    char *path = stack->paths[stack->count++] = must_allocate(size, 1);
    otsc_text text = otsc_text_over(path, size);
    otsc_text_format(&text, "%s%s%s", folder, *path_name(folder) != '\0' ? "/" : "", name);
}

static int compare_backwards(const void *a, const void *b) {
    return strcmp(*(char *const *)b, *(char *const *)a);
}

static void push_folder(input_context *in, path_stack *stack, const char *path) {
    const size_t before = stack->count;
    stack->folder = path;
    if (!folder_list(path, push_name, stack)) {
        const int error = errno;
        context_begin(in, path);
        context_report(in, INPUT_ERROR, 0, "cannot list the folder: %s", strerror(error));
    }
    if (stack->count > before) {
        qsort(stack->paths + before, stack->count - before, sizeof *stack->paths,
              compare_backwards);
    }
}

// An editor or a crash may leave zeros at the end of a text.
static bool is_binary(source *from) {
    const bool is_whole = !source_need(from, BINARY_SAMPLE);
    size_t size = is_whole ? from->size : BINARY_SAMPLE;
    while (is_whole && size > 0 && from->bytes[size - 1] == 0) {
        size--;
    }
    return size > 0 && memchr(from->bytes, 0, size) != NULL;
}

// False if it is binary.
static bool open_text(input_context *in, const char *path, text_file_fn *visit, void *context) {
    const char *name = strcmp(path, "-") == 0 ? "stdin" : path;
    context_begin(in, name);
    source *from = source_of_file(in, path);
    if (from == NULL) {
        return true;
    }
    source_need(from, BINARY_SAMPLE);
    from = source_from_utf16(from);
    // A binary may pass for UTF-16, so what goes wrong in looking at one is no error.
    const input_context before = *in;
    in->options.report = from->inner != NULL ? NULL : in->options.report;
    const bool is_text = !is_binary(from);
    *in = before;
    if (is_text) {
        visit(context, name, from);
    }
    source_free(from);
    return is_text;
}

void walk_text_files(input_context *in, const char *path, text_file_fn *visit, void *context) {
    if (strcmp(path, "-") == 0 || path_about(path).kind != FILE_FOLDER) {
        if (!open_text(in, path, visit, context)) {
            context_report(in, INPUT_NOTICE, 0,
                           "skipped, since it is not text; 'otscope read' decodes captures");
        }
        return;
    }
    path_stack stack = {0};
    push_folder(in, &stack, path);
    while (stack.count > 0) {
        char *next = stack.paths[--stack.count];
        const file_kind kind = in->stopped ? FILE_MISSING : path_about(next).kind;
        if (kind == FILE_REGULAR) {
            open_text(in, strcmp(next, "-") == 0 ? "./-" : next, visit, context);
        } else if (kind == FILE_FOLDER && !path_is_link(next)) {
            push_folder(in, &stack, next);
        }
        context_begin(in, NULL);
        free(next);
    }
    free(stack.paths);
}
