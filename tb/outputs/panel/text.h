// The panel in characters.
#ifndef BCSIM_OUTPUTS_PANEL_TEXT_H
#define BCSIM_OUTPUTS_PANEL_TEXT_H

#include "outputs/panel/canvas.h"
#include "outputs/panel/panel.h"
#include "util/terminal.h"

// It takes one column more on either side than the panel is wide, from `x` on.
void panel_draw(Canvas *canvas, unsigned x, unsigned y, const Panel *panel, TextStyle style);

// Adds indented lines of at most 80 columns. If the view has another picture, that one is drawn
// beside it as the expected one.
void panel_text(const PanelView *view, TextStyle style, Buffer *text);
void panel_print(const PanelView *view, TextStyle style);

#endif
