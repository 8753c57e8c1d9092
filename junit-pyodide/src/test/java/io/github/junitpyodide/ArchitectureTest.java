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
import com.tngtech.archunit.core.importer.ClassFileImporter;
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
