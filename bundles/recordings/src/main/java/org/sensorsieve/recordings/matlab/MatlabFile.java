package org.sensorsieve.recordings.matlab;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.arrays.ArrayFile;
import org.sensorsieve.recordings.arrays.ArrayRecording;
import org.sensorsieve.recordings.arrays.Library;
import org.sensorsieve.recordings.arrays.NamedArray;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * The variables of a MAT file, with the fields of its structs and the elements of its cells. It is
 * held in memory.
 */
public final class MatlabFile implements ArrayFile {
  /** What to say of a value that only MATLAB itself can take apart. */
  public static final String OBJECT =
      "is a MATLAB object, such as a table, a string or a datetime. Save plain arrays, as from table2array, cellstr and datenum";

  /** Of the heap, one part in so many may hold the file. */
  private static final int HEAP_SHARE = 3;

  private static final String TITLE = "MATLAB 5.0 MAT-file";
  private static final int VERSION_AT = 124;

  private final Input input;
  private final Map<NamedArray, Array> arrays = new LinkedHashMap<>();
  private final List<NamedArray> variables;

  private MatlabFile(Input input) throws IOException {
    this.input = input;
    try (InputStream stored = input.bytes()) {
      // The library insists on the usual text.
      stored.skipNBytes(TITLE.length());
      InputStream in =
          new SequenceInputStream(
              new ByteArrayInputStream(TITLE.getBytes(StandardCharsets.US_ASCII)), stored);
      for (MatFile.Entry entry :
          Mat5.newReader(Sources.wrapInputStream(in))
              .setBufferAllocator(new Budget(input))
              .disableSubsystemProcessing()
              .readMat()
              .getEntries()) {
        add(NamedArray.join("", entry.getName()), entry.getValue());
      }
    }
    variables = List.copyOf(arrays.keySet());
  }

  public static boolean recognises(String head) {
    // Before the version and the byte order stands free text.
    return head.startsWith(TITLE)
        || head.startsWith("\0\1IM", VERSION_AT)
        || head.startsWith("\1\0MI", VERSION_AT);
  }

  public static Recording open(Input input) throws IOException {
    // Opening takes several looks at the file. One load serves them all, unless memory is wanted.
    AtomicReference<WeakReference<MatlabFile>> loaded =
        new AtomicReference<>(new WeakReference<>(null));
    return ArrayRecording.open(
        input,
        () -> {
          MatlabFile file = Objects.requireNonNull(loaded.get()).get();
          if (file == null) {
            file = Library.call(input, "MATLAB", () -> new MatlabFile(input));
            loaded.set(new WeakReference<>(file));
          }
          return file;
        });
  }

  private void add(String path, Array array) {
    ArrayFile.checkCount(input, arrays.size());
    long[] shape = Arrays.stream(array.getDimensions()).asLongStream().toArray();
    int size = array.getNumElements();
    if (size == 0 && array.getType() != MatlabType.Opaque) {
      return;
    }
    if (array.getType() == MatlabType.Opaque || array.getType() == MatlabType.Object) {
      arrays.put(NamedArray.unread(path, 1, OBJECT), array);
    } else if (array instanceof Char text) {
      arrays.put(
          NamedArray.of(path, NamedArray.Kind.TEXT, text.getNumCols() == 1 ? 1 : text.getNumRows()),
          array);
    } else if (array instanceof Matrix matrix) {
      NamedArray.Kind kind =
          matrix.isLogical()
              ? NamedArray.Kind.FLAG
              : matrix.getType() == MatlabType.Double || matrix.getType() == MatlabType.Single
                  ? NamedArray.Kind.REAL
                  : NamedArray.Kind.WHOLE;
      if (matrix.isComplex() || matrix instanceof Sparse) {
        arrays.put(
            NamedArray.unread(
                path, size, "is complex or sparse. Save it as a full array of real numbers"),
            array);
      } else {
        // Fails if the array holds fewer numbers than its shape says.
        matrix.getDouble(size - 1);
        arrays.put(NamedArray.of(path, kind, shape), array);
      }
    } else if (array instanceof Cell cell
        && IntStream.range(0, size).allMatch(i -> cell.get(i) instanceof Char)) {
      arrays.put(NamedArray.of(path, NamedArray.Kind.TEXT, size), array);
    } else if (array instanceof Cell cell) {
      IntStream.range(0, size).forEach(i -> add(path + "/" + (i + 1), cell.get(i)));
    } else if (array instanceof Struct struct) {
      for (int i = 0; i < size && !struct.getFieldNames().isEmpty(); i++) {
        for (String field : struct.getFieldNames()) {
          add(
              NamedArray.join(size == 1 ? path : path + "/" + (i + 1), field),
              struct.get(field, i));
        }
      }
    }
  }

  @Override
  public List<NamedArray> variables() {
    return variables;
  }

  @Override
  public void read(NamedArray variable, Block block, Sink sink) {
    Matrix matrix = (Matrix) Objects.requireNonNull(arrays.get(variable));
    for (long column = block.fromColumn(); column < block.toColumn(); column++) {
      for (long row = block.fromRow(); row < block.toRow(); row++) {
        sink.put(row, column, matrix.getDouble((int) (column * variable.rows() + row)));
      }
    }
  }

  @Override
  public List<String> texts(NamedArray variable) {
    Array array = Objects.requireNonNull(arrays.get(variable));
    return Library.call(
        input,
        "MATLAB",
        () ->
            IntStream.range(0, (int) variable.size())
                .mapToObj(
                    i ->
                        array instanceof Cell cell
                            ? cell.getChar(i).asCharSequence().toString()
                            : variable.size() == 1
                                ? ((Char) array).asCharSequence().toString()
                                : ((Char) array).getRow(i))
                .toList());
  }

  @Override
  public void close() {
    // The arrays are on the heap, and go when nothing refers to them.
  }

  /** Refuses a file before it fills the heap. */
  private static final class Budget implements BufferAllocator {
    private final Input input;
    private final long most;
    private long used;

    Budget(Input input) throws IOException {
      this.input = input;
      most = input.mostBytes() * SizeLimits.DEFLATE_RATIO;
    }

    @Override
    public ByteBuffer allocate(int bytes) {
      used += bytes;
      if (bytes < 0 || used > most) {
        throw new IllegalArgumentException("More than the file can hold");
      }
      if (used > Runtime.getRuntime().maxMemory() / HEAP_SHARE) {
        throw input.error(
            "Its arrays take over a third of the memory, which is the limit for this version of MAT file. Save it with -v7.3, or give Java more, as with JAVA_OPTS=-Xmx8g.");
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {
      used -= buffer.capacity();
    }
  }
}
