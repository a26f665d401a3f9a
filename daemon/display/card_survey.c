#include "daemon/display/card_survey.h"

#include <errno.h>
#include <string.h>

void card_finding(struct card_survey *survey, enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    survey->report(survey, severity, format, arguments);
    va_end(arguments);
}

bool card_file_works(struct card_survey *survey, int result, const struct cause *cause,
                     const char *cure)
{
    if (result == 0)
        return true;
    if (strchr(cause->text, ';')) /* it has a cure of its own */
        card_finding(survey, PROBLEM, "%s", cause->text);
    else
        card_finding(survey, PROBLEM, "%s; %s", cause->text,
                     result == -E2BIG ? "make it smaller" : cure);
    return false;
}
