package org.sensorsieve.core.engine;

import java.util.Arrays;

/**
 * All that a pipeline carries from one window to the next, ready to be stored. The bytes begin with
 * their own format version, and name their sensors and their model.
 */
public final class Memory {
  private final byte[] bytes;

  /** Copies the bytes. */
  public Memory(byte[] bytes) {
    this.bytes = bytes.clone();
  }

  /** A copy. */
  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Memory memory && Arrays.equals(bytes, memory.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
