#include "client/state.h"

#include <string.h>

#define DEFAULT_TIMEOUT 5000

#ifdef MD_HAS_POSIX
#define PER_THREAD __thread
#else
#define PER_THREAD
#endif

typedef char the_state_fits[sizeof(struct md_display) <= sizeof((MD_Display *)0)->state ? 1 : -1];

static struct md_display default_display = {.line.timeout = DEFAULT_TIMEOUT};
static PER_THREAD MD_Display *selected;

void MD_InitDisplay(MD_Display *display)
{
    memset(display, 0, sizeof *display);
    ((struct md_display *)&display->state)->line.timeout = DEFAULT_TIMEOUT;
}

void MD_Select(MD_Display *display)
{
    selected = display;
}

MD_Display *MD_Selected(void)
{
    return selected;
}

struct md_display *md_selected(void)
{
    return selected ? (struct md_display *)&selected->state : &default_display;
}
