/** HDF5, and with it MATLAB 7.3. */
@NullMarked
package org.sensorsieve.recordings.hdf5;

import org.jspecify.annotations.NullMarked;
