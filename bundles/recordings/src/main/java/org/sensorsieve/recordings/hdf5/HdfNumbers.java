package org.sensorsieve.recordings.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.exceptions.HdfException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.recordings.arrays.ArrayFile;
import org.sensorsieve.recordings.arrays.Strided;
import org.sensorsieve.recordings.input.NumberType;

/**
 * The numbers of a dataset, or of one member of its records, read a chunk at a time.
 *
 * @param offset of the member within a record
 * @param count how many numbers the member has
 */
record HdfNumbers(Dataset dataset, NumberType type, ByteOrder order, int offset, int count) {
  /** The bytes of a chunk once it is unpacked; 0 if there are no chunks. */
  double chunkBytes() {
    return dataset instanceof ChunkedDataset chunked
        ? Arrays.stream(chunked.getChunkDimensions())
            .asDoubleStream()
            .reduce(dataset.getDataType().getSize(), (a, b) -> a * b)
        : 0;
  }

  /** Reads a block, by the order in which the dimensions are stored. */
  void read(FileChannel file, ArrayFile.Block block, ArrayFile.Sink sink) throws IOException {
    long[] shape = dataset.getDimensionsAsLong();
    int[] axes = IntStream.range(0, shape.length).filter(axis -> shape[axis] != 1).toArray();
    long element = dataset.getDataType().getSize();
    if (dataset instanceof ChunkedDataset chunked) {
      readChunks(chunked, axes, block, sink);
      return;
    }
    long columnBytes = count > 1 ? type.bytes() : element;
    long rowBytes =
        axes.length == 2 ? element * shape[axes[1]] : axes.length == 1 ? element : columnBytes;
    if (dataset instanceof ContiguousDataset contiguous) {
      file.position(contiguous.getDataAddress() + dataset.getHdfFile().getUserBlockSize());
      new Strided(type, order, offset, rowBytes, columnBytes)
          .read(Channels.newInputStream(file), block, sink);
    } else {
      ByteBuffer data = ((CompactDataset) dataset).getDataBuffer().duplicate();
      byte[] bytes = new byte[data.remaining()];
      data.get(bytes);
      new Strided(type, order, offset, rowBytes, columnBytes)
          .read(new ByteArrayInputStream(bytes), block, sink);
    }
  }

  private void readChunks(
      ChunkedDataset chunked, int[] axes, ArrayFile.Block block, ArrayFile.Sink sink) {
    int[] sizes = chunked.getChunkDimensions();
    int[] strides = new int[sizes.length];
    for (int axis = sizes.length - 1, stride = dataset.getDataType().getSize();
        axis >= 0;
        stride *= sizes[axis--]) {
      strides[axis] = stride;
    }
    // A dimension that the dataset lacks is that of the member's numbers, which are never split.
    int height = axes.length > 0 ? sizes[axes[0]] : count;
    int width = axes.length > 1 ? sizes[axes[1]] : count;
    int rowBytes = axes.length > 0 ? strides[axes[0]] : type.bytes();
    int columnBytes = axes.length > 1 ? strides[axes[1]] : type.bytes();
    if (height < 1 || width < 1) {
      throw new HdfException("A chunk is empty");
    }
    for (long top = block.fromRow() / height * height; top < block.toRow(); top += height) {
      for (long left = block.fromColumn() / width * width; left < block.toColumn(); left += width) {
        int[] corner = new int[sizes.length];
        for (int i = 0; i < axes.length; i++) {
          corner[axes[i]] = Math.toIntExact(i == 0 ? top : left);
        }
        ByteBuffer chunk = chunk(chunked, corner);
        for (long row = Math.max(top, block.fromRow());
            chunk != null && row < Math.min(top + height, block.toRow());
            row++) {
          for (long column = Math.max(left, block.fromColumn());
              column < Math.min(left + width, block.toColumn());
              column++) {
            sink.put(
                row,
                column,
                type.get(
                    chunk,
                    (int) (offset + (row - top) * rowBytes + (column - left) * columnBytes)));
          }
        }
      }
    }
  }

  /** A chunk, or null if it was never written. The library would give zeros for that. */
  private @Nullable ByteBuffer chunk(ChunkedDataset chunked, int[] corner) {
    try {
      return ByteBuffer.wrap(chunked.getDecompressedChunk(corner)).order(order);
    } catch (HdfException problem) {
      // Some indexes lack such a chunk, and others give it no address.
      if (String.valueOf(problem.getMessage()).matches("(?s)No chunk.*|.* at address -1")) {
        return null;
      }
      throw problem;
    }
  }
}
