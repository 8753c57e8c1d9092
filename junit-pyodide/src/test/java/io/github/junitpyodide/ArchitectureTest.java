package io.github.junitpyodide;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String INTERNAL_PACKAGE = "io.github.junitpyodide.internal.";

  /** Each package knows only those after it. */
  private static final List<String> STEPS =
      List.of(
          "cli",
          "jupiter",
          "report",
          "suite",
          "facade",
          "environment",
          "patch",
          "fetch",
          "lock",
          "wheel",
          "interpreter",
          "coverage",
          "failure",
          "source",
          "stream",
          "value",
          "engine",
          "support");

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("io.github.junitpyodide");

  private static String packageOf(String step) {
    return INTERNAL_PACKAGE + step + "..";
  }

  @Test
  void dependenciesRunOneWay() {
    classes()
        .that()
        .resideInAPackage(INTERNAL_PACKAGE + ".")
        .should()
        .resideInAnyPackage(STEPS.stream().map(ArchitectureTest::packageOf).toArray(String[]::new))
        .check(LIBRARY);
    for (int step = 1; step < STEPS.size(); step++) {
      noClasses()
          .that()
          .resideInAPackage(packageOf(STEPS.get(step)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              STEPS.subList(0, step).stream()
                  .map(ArchitectureTest::packageOf)
                  .toArray(String[]::new))
          .allowEmptyShould(true)
          .check(LIBRARY);
    }
  }

  @Test
  void onlyTheFirstStepsKnowJUnit() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "io.github.junitpyodide", packageOf("cli"), packageOf("jupiter"), packageOf("suite"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.junit..")
        .check(LIBRARY);
  }

  @Test
  void seleniumIsOptional() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.engine\\.browser\\.Session")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.openqa..")
        .check(LIBRARY);
  }

  @Test
  void graalCanBeExcluded() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.engine\\.Graal.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.graalvm..")
        .check(LIBRARY);
  }
}
