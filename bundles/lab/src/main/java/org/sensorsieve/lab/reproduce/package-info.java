/** The experiments of Lo, Bai, Liu and Lynch (arXiv 1501.04152), and their report. */
@NullMarked
package org.sensorsieve.lab.reproduce;

import org.jspecify.annotations.NullMarked;
