/* Frames and identifiers in words. */
#ifndef HARNESS_WIRE_DESCRIBE_H
#define HARNESS_WIRE_DESCRIBE_H

#include <glib.h>
#include <olcb/frame.h>

enum { NODE_ID_TEXT_SIZE = 18 };

/* "05.01.01.01.22.63". Returns `text`. */
char *node_id_format(olcb_node_id id, char text[NODE_ID_TEXT_SIZE]);

/* Takes that form or "050101012263". ERROR_INPUT otherwise. */
bool node_id_parse(const char *text, olcb_node_id *id, GError **error);

/* Appends one short line without the source alias, such as "AMD 05.01.01.01.22.63". */
void frame_describe(const olcb_frame *frame, GString *text);

/* The same, with the Node ID of the destination alias, unless it is 0. */
void frame_describe_to(const olcb_frame *frame, olcb_node_id destination, GString *text);

#endif
