package org.sensorsieve.core.control;

import java.util.concurrent.Callable;

/**
 * A picocli command that another bundle adds to the command line, through {@link ServiceLoader}.
 */
public interface Verb extends Callable<Integer> {}
