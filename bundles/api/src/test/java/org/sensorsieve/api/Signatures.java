package org.sensorsieve.api;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a program may rely on in compiled classes, one fact a line. A later version is compatible if
 * it still has every line.
 *
 * <p>What may grow has a line for each member. What may not grow is a single line: an enum's
 * constants, which a switch exhausts; a record's components; a sealed type's subtypes; and the
 * abstract methods that an implementation must have. Tools for binary compatibility allow the first
 * three to grow.
 */
final class Signatures {
  private Signatures() {}

  /** Prints the lines of a folder of classes. */
  public static void main(String[] arguments) throws Exception {
    of(Path.of(arguments[0])).forEach(System.out::println);
  }

  /** The lines of all visible types under a folder of classes. */
  static SortedSet<String> of(Path classes) throws IOException, ReflectiveOperationException {
    SortedSet<String> lines = new TreeSet<>();
    URL[] path = {classes.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader());
        Stream<Path> files = Files.walk(classes.resolve("org/sensorsieve/api"))) {
      for (Path file : files.filter(any -> any.toString().endsWith(".class")).toList()) {
        String name = classes.relativize(file).toString().replaceAll("[/\\\\]", ".");
        Class<?> type = loader.loadClass(name.replaceFirst("\\.class$", ""));
        if (visible(type.getModifiers())) {
          facts(type).forEach(fact -> lines.add(brief(type.getName() + ": " + fact)));
        }
      }
    }
    return lines;
  }

  private static List<String> facts(Class<?> type) throws ReflectiveOperationException {
    List<String> facts = new ArrayList<>(closedLists(type));
    facts.add("is " + type.toGenericString().replace(type.getName(), "").strip());
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> facts.add("extends " + parent.getTypeName()));
    for (Field field : type.getDeclaredFields()) {
      if (visible(field.getModifiers()) && !field.isEnumConstant()) {
        facts.add(field.toGenericString().replace(type.getName() + ".", "") + constant(field));
      }
    }
    Stream.<Executable[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Arrays::stream)
        .filter(member -> visible(member.getModifiers()) && !member.isSynthetic())
        .forEach(member -> facts.add(signature(member)));
    return facts;
  }

  private static List<String> closedLists(Class<?> type) {
    if (type.isEnum()) {
      return List.of(
          "constants " + joined(Stream.of(type.getEnumConstants()).map(c -> ((Enum<?>) c).name())));
    }
    if (type.isRecord()) {
      return List.of(
          "components " + joined(Stream.of(type.getRecordComponents()).map(c -> c.getName())));
    }
    if (type.isSealed()) {
      return List.of(
          "permits " + joined(Stream.of(type.getPermittedSubclasses()).map(Class::getName)));
    }
    Stream<String> required =
        Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(method -> method.getName() + names(method.getParameterTypes()));
    return List.of("open, with the abstract methods " + joined(required.distinct().sorted()));
  }

  private static String signature(Executable member) {
    String name =
        member instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    int kept = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL;
    return Modifier.toString(member.getModifiers() & kept)
        + " "
        + name
        + names(member.getGenericParameterTypes())
        + (member.isVarArgs() ? " varargs" : "")
        + (member.getExceptionTypes().length > 0
            ? " throws " + names(member.getGenericExceptionTypes())
            : "");
  }

  /** A compiler copies the value of a constant into the program that uses it. */
  private static String constant(Field field) throws IllegalAccessException {
    boolean plain = field.getType().isPrimitive() || field.getType() == String.class;
    boolean fixed =
        Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers());
    return plain && fixed && field.trySetAccessible() ? " = " + field.get(null) : "";
  }

  private static boolean visible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String names(Type[] types) {
    return joined(Stream.of(types).map(Type::getTypeName));
  }

  private static String joined(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "(", ")"));
  }

  private static String brief(String line) {
    return line.replace("org.sensorsieve.api.", "").replace("java.lang.", "");
  }
}
