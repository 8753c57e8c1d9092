package io.github.junitpyodide;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String INTERNAL = "io.github.junitpyodide.internal.";

  /** From the top. A package may use only those in later layers. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli", "jupiter"),
          List.of("run"),
          List.of("plan"),
          List.of("interpreter"),
          List.of("engine"),
          List.of("fetch"),
          List.of("formats"),
          List.of("support"));

  /**
   * The only static fields that may change, each group with its reason. A Session owns the rest.
   */
  private static final Map<List<String>, String> MUTABLE_STATICS =
      Map.of(
          List.of(
              "Launchers.NODES",
              "Launchers.ASSISTED",
              "Launchers.graal",
              "Browsers.POOLS",
              "PageResources.SERVERS"),
          "An engine takes seconds to start, and gives every guest new globals, so runs share it.",
          List.of("NodeProcesses.RUNNING", "NodeProcesses.isExiting"),
          "The JVM's exit ends the processes of Node, whichever run has started them.",
          List.of("DriverSupervisor.SEEN"),
          "It lives in a JVM of its own, which watches one browser.",
          List.of("Threads.POOL", "GridBrowser.PING_SCHEDULER", "BlockingCalls.IN_HANDLER"),
          "These hold threads, or say what the current thread is doing.",
          List.of("Ids.LAST"),
          "Its numbers only tell objects apart, and no user sees them.",
          List.of(
              "Annotations.COMPOSED_OF",
              "ClassFile.FILES",
              "JavaFiles.LITERALS",
              "LifecycleMethods.OF_CLASS",
              "ModuleBinding.IMPLEMENTATIONS",
              "WheelName.TAGS"),
          "Each value follows from its key alone, which is a loaded class or a Python version.");

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("io.github.junitpyodide");

  private static String[] packages(Stream<String> names) {
    return names.map(name -> INTERNAL + name + "..").toArray(String[]::new);
  }

  private static void assertOnlyUser(String user, String used) {
    noClasses()
        .that()
        .haveNameNotMatching(user)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(LIBRARY);
  }

  @Test
  void everyClassIsInALayer() {
    classes()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .should()
        .resideInAnyPackage(packages(LAYERS.stream().flatMap(List::stream)))
        .check(LIBRARY);
  }

  @Test
  void dependenciesRunOneWay() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      for (String own : LAYERS.get(layer)) {
        Stream<String> forbidden =
            LAYERS.subList(0, layer + 1).stream()
                .flatMap(List::stream)
                .filter(name -> !name.equals(own));
        noClasses()
            .that()
            .resideInAPackage(INTERNAL + own + "..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(forbidden))
            .check(LIBRARY);
      }
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching(INTERNAL + "(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void noTwoTypesShareAName() {
    Map<String, List<String>> byName =
        LIBRARY.stream()
            .filter(
                type -> !type.isAnonymousClass() && !type.getSimpleName().equals("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
    assertThat(byName.values()).isNotEmpty().filteredOn(types -> types.size() > 1).isEmpty();
  }

  @Test
  void noStaticStateOutlivesARun() throws ReflectiveOperationException {
    List<String> found = new ArrayList<>();
    for (JavaClass type : LIBRARY) {
      if (type.getFields().stream()
          .anyMatch(field -> field.getModifiers().contains(JavaModifier.STATIC))) {
        found.addAll(MutableStatics.in(type.reflect()));
      }
    }
    assertThat(found)
        .containsExactlyInAnyOrderElementsOf(
            MUTABLE_STATICS.keySet().stream().flatMap(List::stream).toList());
  }

  @SuppressWarnings("unused") // The check reads the fields by reflection.
  private static final class WithStatics {
    static final List<String> CONSTANT = List.of("a");
    static final List<String> LIST = new ArrayList<>();
    static final List<List<String>> NESTED = List.of(new ArrayList<>());
    static final Holder HELD = new Holder(new StringBuilder());
    static int count;

    private record Holder(StringBuilder text) {}
  }

  @Test
  void theCheckOfStaticStateLooksInsideValues() throws ReflectiveOperationException {
    assertThat(MutableStatics.in(WithStatics.class))
        .containsExactly(
            "WithStatics.LIST", "WithStatics.NESTED", "WithStatics.HELD", "WithStatics.count");
  }

  @Test
  void enginesDoNotKnowEachOther() {
    slices().matching(INTERNAL + "engine.(*)..").should().notDependOnEachOther().check(LIBRARY);
  }

  @Test
  void onlyTheApiAndItsFrontEndKnowJUnit() {
    assertOnlyUser("io\\.github\\.junitpyodide\\.(internal\\.jupiter\\.)?[^.]+", "org.junit..");
  }

  @Test
  void seleniumIsOptional() {
    assertOnlyUser(".*\\.engine\\.browser\\.WebDriverSession", "org.openqa..");
  }

  @Test
  void graalCanBeExcluded() {
    assertOnlyUser(".*\\.engine\\.graalwasm\\..*", "org.graalvm..");
  }
}
