/** NumPy's .npy and .npz. */
@NullMarked
package org.sensorsieve.recordings.numpy;

import org.jspecify.annotations.NullMarked;
