/* The parts of the section on the hardware. Each adds nothing if no record allows it. */
#ifndef HARNESS_REPORT_SECTIONS_HARDWARE_H
#define HARNESS_REPORT_SECTIONS_HARDWARE_H

#include "harness/report/sections/views.h"

void add_rooflines(const struct survey *survey);
void add_network_figure(const struct survey *survey, struct points probes);
void add_counters(const struct survey *survey);

#endif
