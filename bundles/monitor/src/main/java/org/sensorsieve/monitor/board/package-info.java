/** What a monitor shows: verdicts and alarms, each change journaled before anyone sees it. */
@NullMarked
package org.sensorsieve.monitor.board;

import org.jspecify.annotations.NullMarked;
