package org.sensorsieve.itests.containers;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.CompositeArchRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the layers apart, in the bundles as they are packed. */
class ArchitectureIT {
  private static final String API = "org.sensorsieve.api..";
  private static final String CORE = "org.sensorsieve.core..";
  private static final String LIBRARIES = "org.sensorsieve.lib..";
  private static final String LAB = "org.sensorsieve.lab..";

  /** What diagnosis may not use. It borrows an executor, and writes its memory to a byte array. */
  private static final Pattern AMBIENT_TYPES =
      Pattern.compile(
          String.join(
              "|",
              "java\\.lang\\.ProcessBuilder",
              "java\\.util\\.Timer",
              "java\\.util\\.concurrent\\.(Executors|ForkJoinPool|ThreadLocalRandom|\\w*PoolExecutor)",
              "java\\.io\\.(File\\w*|RandomAccessFile)",
              "java\\.(nio\\.file|nio\\.channels|net)\\..*",
              "java\\.time\\.(Clock|InstantSource)",
              "java\\.security\\.SecureRandom",
              "org\\.sensorsieve\\.core\\.data\\.AtomicFile"));

  private static final Pattern AMBIENT_CALLS =
      Pattern.compile(
          String.join(
              "|",
              "java\\.lang\\.System\\.(nanoTime|currentTimeMillis|getenv|getProperty)\\(.*",
              "java\\.lang\\.Thread\\.(<init>|start|sleep)\\(.*",
              "java\\.time\\.\\w+\\.now\\(.*",
              "java\\.lang\\.Math\\.random\\(\\)",
              "java\\.util\\.(Random|SplittableRandom|Date)\\.<init>\\(\\)",
              "java\\.util\\..*\\.parallel\\w*\\(.*",
              "java\\.util\\.concurrent\\.CompletableFuture\\.\\w+Async\\([^,]*\\)"));

  private static JavaClasses product;

  @BeforeAll
  static void read() throws IOException {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    List<JarFile> jars = new ArrayList<>();
    try {
      for (String folder : List.of("bundles", "lab", "lib")) {
        for (Path jar : Archives.list(Built.folder().resolve(folder))) {
          if (jar.getFileName().toString().startsWith("sensorsieve-")) {
            jars.add(new JarFile(jar.toFile()));
          }
        }
      }
      product =
          new ClassFileImporter()
              .withImportOption(file -> file.contains("!/org/sensorsieve/"))
              .importJars(jars);
    } finally {
      for (JarFile jar : jars) {
        jar.close();
      }
    }
  }

  @Test
  void theApiNeedsNothingButJava() {
    classes()
        .that()
        .resideInAPackage(API)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(API, "java..", "org.osgi.annotation..", "org.jspecify..")
        .check(product);
  }

  @Test
  void bundlesMeetOnlyInTheApiTheCoreAndTheLibraries() {
    slices()
        .matching("org.sensorsieve.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(DescribedPredicate.alwaysTrue(), resideInAnyPackage(API, CORE, LIBRARIES))
        .check(product);
  }

  @Test
  void noPackagesDependOnEachOtherInACircle() {
    slices().matching("org.sensorsieve.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void aClassIsFoundByItsNameAndNoneLooksLikeATest() {
    assertThat(product.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates()
        .noneMatch(name -> name.endsWith("Test"));
  }

  @Test
  void theMqttBundleNeedsNothingOfOursButTheApi() {
    noClasses()
        .that()
        .resideInAPackage("org.sensorsieve.mqtt..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(CORE, LIBRARIES)
        .check(product);
  }

  @Test
  void nothingInProductionKnowsOfTheLab() {
    assertThat(product.that(resideInAnyPackage(LAB))).isNotEmpty();
    noClasses()
        .that()
        .resideOutsideOfPackage(LAB)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(LAB)
        .check(product);
  }

  @Test
  void noServiceOfTheCoreIsAHookThatOnlyTheLabFills() {
    List<String> hooks =
        product.that(resideInAnyPackage(CORE)).stream()
            .filter(type -> type.isInterface() && !type.getAllSubclasses().isEmpty())
            .filter(type -> !type.isAnnotatedWith(FunctionalInterface.class))
            .filter(type -> type.getAllSubclasses().stream().allMatch(resideInAnyPackage(LAB)))
            .filter(type -> !assignableTo("org.sensorsieve.core.control.Verb").test(type))
            .map(JavaClass::getName)
            .toList();

    assertThat(hooks).isEmpty();
  }

  @Test
  void diagnosisHasNoThreadsFilesClockOrChanceOfItsOwn() {
    selfContained(
            "org.sensorsieve.diagnosis..",
            "org.sensorsieve.kalman..",
            "org.sensorsieve.cgt..",
            "org.sensorsieve.bgt..")
        .check(product);
  }

  @Test
  void thatRuleNamesEachWayToBreakIt() {
    JavaClasses sample = new ClassFileImporter().importClasses(Wayward.class);

    assertThat(selfContained(Wayward.class.getPackageName()).evaluate(sample).getFailureReport())
        .asString()
        .contains(
            "Executors",
            "Files.size",
            "nanoTime",
            "Instant.now",
            "Random.<init>",
            "parallelStream");
  }

  private static ArchRule selfContained(String... packages) {
    return CompositeArchRule.of(
            noClasses()
                .that()
                .resideInAnyPackage(packages)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(AMBIENT_TYPES.pattern()))
        .and(
            noClasses()
                .that()
                .resideInAnyPackage(packages)
                .should()
                .accessTargetWhere(
                    DescribedPredicate.<JavaAccess<?>>describe(
                        "reads the clock, draws unseeded or starts threads",
                        call -> AMBIENT_CALLS.matcher(call.getTarget().getFullName()).matches())));
  }

  /** Is only read, never run. */
  static final class Wayward {
    List<Object> all(Path file) throws IOException {
      return List.of(
          Executors.newSingleThreadExecutor(),
          Files.size(file),
          System.nanoTime(),
          Instant.now(),
          new Random(),
          List.of().parallelStream());
    }
  }
}
