// The panel as SVG.
#ifndef BCSIM_OUTPUTS_PANEL_SVG_H
#define BCSIM_OUTPUTS_PANEL_SVG_H

#include <stdio.h>

#include "outputs/panel/panel.h"

bool panel_save_svg(const PanelView *view, const char *path, Error *error);

// For a page with many panels: each board is defined once, unlit, inside some <defs>, and its
// panels refer to that.
void panel_svg_define_board(FILE *stream, const Chip *chip, const Board *board);
void panel_svg_in_page(FILE *stream, const PanelView *view);

#endif
