package org.sensorsieve.recordings.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.io.IOException;
import java.lang.reflect.Array;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.arrays.ArrayFile;
import org.sensorsieve.recordings.arrays.ArrayRecording;
import org.sensorsieve.recordings.arrays.Library;
import org.sensorsieve.recordings.arrays.NamedArray;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.NumberType;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.matlab.MatlabFile;

/**
 * The datasets and attributes of an HDF5 file. Links are not followed, so no other file is opened.
 * MATLAB 7.3 is HDF5 with the dimensions reversed, text as numbers, and cells as references.
 */
public final class Hdf5File implements ArrayFile {
  private static final String SIGNATURE = "\u0089HDF\r\n\u001a\n";

  /** The signature stands at the start, or after a block of the user's of such a size. */
  private static final int SMALLEST_USER_BLOCK = 512;

  private final Input input;
  private final FileChannel channel;
  private final HdfFile file;
  private final boolean matlab;
  private final Set<Long> visited = new HashSet<>();
  private final Map<NamedArray, HdfNumbers> numbers = new HashMap<>();

  /** What is read whole: attributes and text. */
  private final Map<NamedArray, Supplier<Stream<Object>>> small = new HashMap<>();

  private final List<NamedArray> variables = new ArrayList<>();

  private Hdf5File(Input input, FileChannel channel, boolean matlab) {
    this.input = input;
    this.channel = channel;
    this.matlab = matlab;
    // Given so, the library reads and does not map: a mapping would outlive the file's closing.
    file = new HdfFile(channel, URI.create("file:/recording"));
    add("", file);
  }

  public static boolean recognises(String head) {
    return head.startsWith(SIGNATURE)
        || IntStream.iterate(SMALLEST_USER_BLOCK, at -> at < head.length(), at -> 2 * at)
            .anyMatch(at -> head.startsWith(SIGNATURE, at));
  }

  public static Recording open(Input input, String head) throws IOException {
    boolean matlab = head.startsWith("MATLAB 7.3");
    return ArrayRecording.open(
        input,
        () -> {
          FileChannel channel = input.channel();
          try {
            return Library.call(
                input, "HDF5", Features::of, () -> new Hdf5File(input, channel, matlab));
          } catch (InputException refusal) {
            channel.close();
            throw refusal;
          }
        });
  }

  private void add(String path, Node node) {
    ArrayFile.checkCount(input, variables.size() + visited.size());
    if (node.isLink() || !visited.add(node.getAddress())) {
      return;
    }
    if (matlab
        && (node.getAttribute("MATLAB_object_decode") != null
            || node.getAttribute("MATLAB_sparse") != null)) {
      variables.add(NamedArray.unread(path, 1, MatlabFile.OBJECT));
      return;
    }
    if (node instanceof Group group) {
      group.getChildren().entrySet().stream()
          .filter(child -> !(matlab && child.getKey().startsWith("#")))
          .forEach(child -> addChild(path, child.getKey(), child.getValue()));
    } else if (node instanceof Dataset dataset
        && !dataset.isEmpty()
        && node.getAttribute("MATLAB_empty") == null) {
      addDataset(path, dataset);
    }
    for (Attribute attribute : matlab ? List.<Attribute>of() : node.getAttributes().values()) {
      DataType type = attribute.getDataType();
      Optional<NamedArray.Kind> kind =
          isText(type)
              ? Optional.of(NamedArray.Kind.TEXT)
              : numberType(type)
                  .filter(number -> !(type instanceof EnumDataType))
                  .map(NamedArray::kindOf);
      if (kind.isPresent() && !attribute.isEmpty() && attribute.getSize() <= SizeLimits.WIDTH) {
        addSmall(
            NamedArray.of(
                NamedArray.join(path, "@" + attribute.getName()), kind.get(), attribute.getSize()),
            () -> flat(attribute.getData()).map(element -> unpacked(node, element)));
      }
    }
  }

  /** In an array of structs, each field is a dataset of references, and has no class. */
  private void addChild(String parent, String name, Node node) {
    if (matlab
        && !node.isLink()
        && node instanceof Dataset field
        && field.getDataType() instanceof Reference
        && classOf(field).isEmpty()) {
      List<Node> elements = referred(field);
      IntStream.range(0, elements.size())
          .forEach(i -> add(NamedArray.join(parent + "/" + (i + 1), name), elements.get(i)));
    } else {
      add(NamedArray.join(parent, name), node);
    }
  }

  private void addDataset(String path, Dataset dataset) {
    DataType type = dataset.getDataType();
    if (dataset.getSizeInBytes()
        > SizeLimits.GAP_VALUES + SizeLimits.DEFLATE_RATIO * (double) file.size()) {
      variables.add(
          NamedArray.unread(
              path,
              dataset.getSize(),
              "is far larger than the file, so most of it was never written"));
    } else if (matlab && classOf(dataset).equals("char")) {
      long[] shape = dataset.getDimensionsAsLong();
      addSmall(
          NamedArray.of(path, NamedArray.Kind.TEXT, shape[shape.length - 1]),
          () -> rows(dataset).map(Object.class::cast));
    } else if (matlab && type instanceof Reference) {
      List<Node> elements = referred(dataset);
      if (elements.stream().allMatch(element -> classOf(element).equals("char"))) {
        addSmall(
            NamedArray.of(path, NamedArray.Kind.TEXT, elements.size()),
            () ->
                elements.stream()
                    .map(element -> rows((Dataset) element).collect(Collectors.joining())));
      } else {
        IntStream.range(0, elements.size())
            .forEach(i -> add(path + "/" + (i + 1), elements.get(i)));
      }
    } else if (type instanceof StringData
        && type.getSize() == 1
        && dataset.getDimensions().length == 2) {
      // netCDF keeps names as rows of characters.
      addSmall(
          NamedArray.of(path, NamedArray.Kind.TEXT, dataset.getDimensions()[0]),
          () ->
              Arrays.stream((Object[]) dataset.getData())
                  .map(row -> flat(row).map(String::valueOf).collect(Collectors.joining())));
    } else if (isText(type)) {
      addSmall(
          NamedArray.of(path, NamedArray.Kind.TEXT, dataset.getSize()),
          () -> flat(dataset.getDataFlat()));
    } else if (type instanceof CompoundDataType record) {
      addMembers(path, dataset, record);
    } else {
      addNumbers(path, dataset, type, 0);
      addFill(path, dataset);
    }
  }

  /**
   * What is read where nothing was written. netCDF puts its default fill here. A zero is HDF5's own
   * default and a byte has no value to spare, so both may as well be readings.
   */
  private void addFill(String path, Dataset dataset) {
    if (numberType(dataset.getDataType()).filter(number -> number.bytes() > 1).isPresent()
        && dataset.getFillValue() instanceof Number fill
        && fill.doubleValue() != 0) {
      addSmall(
          NamedArray.of(NamedArray.join(path, "@storage_fill_value"), NamedArray.Kind.REAL, 1),
          () -> Stream.of(unpacked(dataset, fill)));
    }
  }

  private void addMembers(String path, Dataset dataset, CompoundDataType record) {
    if (record.getMembers().size() == 2 && record.getMembers().get(1).getName().matches("i|imag")) {
      variables.add(
          NamedArray.unread(path, dataset.getSize(), "is complex. Save it as real numbers"));
      return;
    }
    for (CompoundDataType.CompoundDataMember member : record.getMembers()) {
      String name = NamedArray.join(path, member.getName());
      if (isText(member.getDataType())) {
        addSmall(
            NamedArray.of(name, NamedArray.Kind.TEXT, dataset.getSize()),
            () -> flat(((Map<?, ?>) dataset.getData()).get(member.getName())));
      } else {
        addNumbers(name, dataset, member.getDataType(), member.getOffset());
      }
    }
  }

  private void addNumbers(String path, Dataset dataset, DataType stored, int offset) {
    DataType type =
        stored instanceof ArrayDataType array && array.getArrayTypeDimensions().length == 1
            ? array.getBaseType()
            : stored;
    DataType base = type instanceof EnumDataType flags ? flags.getBaseType() : type;
    Optional<NumberType> number =
        isUnsigned(dataset) ? NumberType.of('u', base.getSize()) : numberType(base);
    if (number.isEmpty()) {
      variables.add(
          NamedArray.unread(
              path, dataset.getSize(), "has a type that is not read. Save it as real numbers"));
      return;
    }

    int count = stored.getSize() / number.get().bytes();
    long[] shape =
        LongStream.concat(Arrays.stream(dataset.getDimensionsAsLong()), LongStream.of(count))
            .toArray();
    NamedArray.Kind kind =
        type instanceof EnumDataType || classOf(dataset).equals("logical")
            ? NamedArray.Kind.FLAG
            : NamedArray.kindOf(number.get());
    NamedArray variable =
        NamedArray.of(
            path,
            kind,
            matlab
                ? IntStream.range(0, shape.length)
                    .mapToLong(i -> shape[shape.length - 1 - i])
                    .toArray()
                : shape);
    variables.add(variable);
    numbers.put(
        variable,
        new HdfNumbers(
            dataset, number.get(), ((OrderedDataType) base).getByteOrder(), offset, count));
  }

  private void addSmall(NamedArray variable, Supplier<Stream<Object>> elements) {
    if (variable.size() <= MOST_TEXTS) {
      variables.add(variable);
      small.put(variable, elements);
    }
  }

  private static Optional<NumberType> numberType(DataType type) {
    if (type instanceof FixedPoint whole) {
      return NumberType.of(whole.isSigned() ? 'i' : 'u', type.getSize());
    }
    return type instanceof FloatingPoint ? NumberType.of('f', type.getSize()) : Optional.empty();
  }

  /** The classic model of netCDF has signed types only, and marks those that are not meant so. */
  private static boolean isUnsigned(Node node) {
    Attribute mark = node.getAttribute("_Unsigned");
    return mark != null
        && node instanceof Dataset dataset
        && dataset.getDataType() instanceof FixedPoint
        && flat(mark.getData()).anyMatch("true"::equals);
  }

  /** An element of a node's attribute, as the node's own numbers are read. */
  private static Object unpacked(Node node, Object element) {
    boolean whole =
        element instanceof Byte || element instanceof Short || element instanceof Integer;
    return whole && ((Number) element).intValue() < 0 && isUnsigned(node)
        ? ((Number) element).doubleValue() + Math.pow(256, ((Dataset) node).getDataType().getSize())
        : element;
  }

  private static boolean isText(DataType type) {
    return type instanceof StringData
        || (type instanceof VariableLength text && text.isVariableLengthString());
  }

  private static String classOf(Node node) {
    Attribute name = node.getAttribute("MATLAB_class");
    return name == null ? "" : String.valueOf(name.getData());
  }

  private List<Node> referred(Dataset references) {
    ArrayFile.checkCount(input, (int) Math.min(Integer.MAX_VALUE, references.getSize()));
    return flat(references.getDataFlat())
        .map(address -> file.getNodeByAddress((Long) address))
        .toList();
  }

  /** The rows of a MATLAB array of characters. */
  private static Stream<String> rows(Dataset characters) {
    if (characters.getAttribute("MATLAB_empty") != null) {
      return Stream.of("");
    }
    int[] shape = characters.getDimensions();
    int rows = shape[shape.length - 1];
    int[] codes =
        flat(characters.getDataFlat()).mapToInt(code -> ((Number) code).intValue()).toArray();
    return IntStream.range(0, rows)
        .mapToObj(
            row ->
                IntStream.iterate(row, i -> i < codes.length, i -> i + rows)
                    .mapToObj(i -> String.valueOf((char) codes[i]))
                    .collect(Collectors.joining()));
  }

  private static Stream<Object> flat(@Nullable Object data) {
    if (data == null || !data.getClass().isArray()) {
      return Stream.ofNullable(data);
    }
    return IntStream.range(0, Array.getLength(data)).boxed().flatMap(i -> flat(Array.get(data, i)));
  }

  @Override
  public List<NamedArray> variables() {
    return variables;
  }

  @Override
  public void read(NamedArray variable, Block block, Sink sink) {
    HdfNumbers stored = numbers.get(variable);
    double chunkBytes = stored == null ? 0 : stored.chunkBytes();
    Library.call(
        input,
        "HDF5",
        failure -> Features.of(failure).or(() -> Features.ofChunks(failure, chunkBytes)),
        () -> {
          if (stored == null) {
            List<Object> elements = Objects.requireNonNull(small.get(variable)).get().toList();
            LongStream.range(block.fromRow(), block.toRow())
                .forEach(row -> sink.put(row, 0, ((Number) elements.get((int) row)).doubleValue()));
          } else if (matlab && variable.columns() > 1) {
            stored.read(
                channel, block.transposed(), (row, column, value) -> sink.put(column, row, value));
          } else {
            stored.read(channel, block, sink);
          }
          return variable;
        });
  }

  @Override
  public List<String> texts(NamedArray variable) {
    return Library.call(
        input,
        "HDF5",
        Features::of,
        () -> Objects.requireNonNull(small.get(variable)).get().map(String::valueOf).toList());
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
