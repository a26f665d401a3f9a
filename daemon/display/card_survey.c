#include "daemon/display/card_survey.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

void card_finding(struct card_survey *survey, enum severity severity, const char *format, ...)
{
    char text[800];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    survey->report(survey->context, severity, text);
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
