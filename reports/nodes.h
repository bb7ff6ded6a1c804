/* The table of a log's nodes and what went wrong, with which a report on a log leads. */
#ifndef REPORTS_NODES_H
#define REPORTS_NODES_H

#include "reports/html_page.h"
#include "reports/plain_text.h"

void put_nodes(const text_page *page);
void html_nodes(const html_page *page);

#endif
