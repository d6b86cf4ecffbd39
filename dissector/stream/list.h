// A list whose items hold their own nodes. All zero is an empty list.
#ifndef OTSC_STREAM_LIST_H
#define OTSC_STREAM_LIST_H

#include <stddef.h>

typedef struct list_node {
    struct list_node *next;
    struct list_node *previous;
} list_node;

typedef struct {
    list_node *first;
    list_node *last;
    size_t count;
} list;

// The item of this type whose `member` is the node; NULL for NULL.
#define LIST_ITEM(node, type, member) ((type *)list_item(node, offsetof(type, member)))

static inline void *list_item(list_node *node, size_t offset) {
    return node != NULL ? (char *)node - offset : NULL;
}

static inline void list_append(list *self, list_node *node) {
    *node = (list_node){NULL, self->last};
    *(self->last != NULL ? &self->last->next : &self->first) = node;
    self->last = node;
    self->count++;
}

static inline void list_remove(list *self, const list_node *node) {
    *(node != self->first ? &node->previous->next : &self->first) = node->next;
    *(node != self->last ? &node->next->previous : &self->last) = node->previous;
    self->count--;
}

#endif
