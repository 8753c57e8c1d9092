package io.github.junitpyodide.internal.plan.project;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.Cibuildwheel;
import io.github.junitpyodide.internal.formats.project.Dependency;
import io.github.junitpyodide.internal.formats.project.PipRequirements;
import io.github.junitpyodide.internal.formats.project.Position;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.formats.project.SourceDependency;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.Urls;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers test dependencies from groups, extras, requirements files and cibuildwheel's table. */
final class TestDependencies {
  private static final List<String> USUAL_NAMES = List.of("test", "tests", "testing");

  private final RunInputs inputs;
  private final Target target;
  private final Path directory;
  private final Pyproject pyproject;
  private final Map<String, Wheel> underTest;
  private final PipRequirements declared;
  private final List<Need> needs = new ArrayList<>();
  private final Map<String, Wheel> localWheels = new HashMap<>();
  private final List<String> origins = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  TestDependencies(
      RunInputs inputs,
      Target target,
      Path directory,
      Pyproject pyproject,
      Map<String, Wheel> wheels) {
    this.inputs = inputs;
    this.target = target;
    this.directory = directory;
    this.pyproject = pyproject;
    underTest = wheels;
    declared = new PipRequirements(inputs.spec().hostEnv());
  }

  /**
   * Adds the groups, extras and requirements files that the user has named. Returns whether there
   * were any.
   */
  boolean addNamed() {
    inputs.spec().groups().forEach(group -> addGroup(group, Setting.GROUPS.nameIn(inputs.spec())));
    inputs.spec().extras().forEach(extra -> addExtra(extra, Setting.EXTRAS.nameIn(inputs.spec())));
    for (String value : inputs.spec().requirementsFiles()) {
      String setting = Setting.REQUIREMENTS_FILES.nameIn(inputs.spec());
      declared.addFile(
          inputs.locations().require(setting, value), inputs.spec().workingDirectory());
      origins.add(value + " (" + setting + ")");
    }
    return !origins.isEmpty();
  }

  /**
   * Adds the test dependencies in cibuildwheel's options. If there are none, adds the group or
   * extra named {@code test}, {@code tests} or {@code testing}.
   */
  void addDeclared(Cibuildwheel options) {
    for (Cibuildwheel.OptionValue part : options.testRequires()) {
      declared.addArguments(part, directory);
      origins.add(Urls.redact(part.text().strip()) + " (" + part.key() + ")");
    }
    for (Cibuildwheel.OptionValue part : options.testExtras()) {
      part.names().forEach(extra -> addExtra(extra, part.toString(), part.key()));
    }
    for (Cibuildwheel.OptionValue part : options.testGroups()) {
      part.names().forEach(group -> addGroup(group, part.toString(), part.key()));
    }
    if (!origins.isEmpty()) {
      return;
    }
    String file = "pyproject.toml";
    Optional<String> group = USUAL_NAMES.stream().filter(pyproject.groups()::has).findFirst();
    if (group.isPresent()) {
      addGroup(group.get(), file);
    } else {
      USUAL_NAMES.stream()
          .filter(extras()::contains)
          .findFirst()
          .ifPresent(extra -> addExtra(extra, "the wheel's metadata"));
    }
  }

  private void addGroup(String name, String namedBy) {
    addGroup(name, namedBy, namedBy);
  }

  private void addGroup(String name, String namedBy, String origin) {
    pyproject.groups().resolve(name, namedBy).forEach(each -> declared.add(each, directory));
    origins.add("group " + name + " (" + origin + ")");
  }

  private void addExtra(String name, String namedBy) {
    addExtra(name, namedBy, namedBy);
  }

  private void addExtra(String name, String namedBy, String origin) {
    String extra = ProjectNames.canonical(name.strip());
    List<Wheel> owners =
        ownWheels().stream().filter(wheel -> wheel.extras().contains(extra)).toList();
    if (owners.isEmpty()) {
      throw new PyodideSetupException(
          "%s names the extra \"%s\", but %s".formatted(namedBy, name, extrasOnOffer()));
    }
    owners.forEach(wheel -> needWithExtras(wheel, List.of(extra), namedBy + " asks for"));
    origins.add("extra " + name + " (" + origin + ")");
  }

  private String extrasOnOffer() {
    if (underTest.isEmpty()) {
      return "there is no wheel to have it. Name one with %s or %s."
          .formatted(Setting.WHEELS.nameIn(inputs.spec()), Setting.PROJECT.nameIn(inputs.spec()));
    }
    return "%s has no such extra. Its extras: %s."
        .formatted(
            ownWheels().stream().map(wheel -> wheel.fileName().fileName()).collect(joining(" or ")),
            extras().isEmpty() ? "none" : String.join(", ", extras()));
  }

  private void needWithExtras(Wheel wheel, List<String> extras, String asker) {
    Requirement requirement =
        new Requirement(wheel.fileName().project(), extras, Specifier.ANY, null, Marker.ALWAYS);
    needs.add(new Need(requirement, Need.Reason.OF_TESTS, asker));
  }

  /**
   * Returns the project's wheel, or all wheels under test if the project's wheel cannot be
   * identified.
   */
  private List<Wheel> ownWheels() {
    return pyproject
        .name()
        .filter(name -> inputs.spec().project() != null)
        .map(underTest::get)
        .map(List::of)
        .orElseGet(() -> List.copyOf(underTest.values()));
  }

  private List<String> extras() {
    return ownWheels().stream().flatMap(wheel -> wheel.extras().stream()).distinct().toList();
  }

  /** Turns the declared requirements into needs. Call it once, after all have been added. */
  InstallRules finish() {
    Map<String, Dependency> hashed = new HashMap<>();
    List<Need> constraints = new ArrayList<>();
    for (Dependency each : applicable(declared.constraints())) {
      constraints.add(
          new Need(each.requirement(), Need.Reason.OF_WHEEL, each.position() + " allows only"));
      addHashes(hashed, each);
    }
    for (Dependency each : applicable(declared.requirements())) {
      addRequirement(each);
      addHashes(hashed, each);
    }
    declared.sources().stream()
        .filter(source -> source.marker().holds(target, ""))
        .forEach(this::addSource);
    warnings.addAll(declared.warnings());
    return new InstallRules(
        Requirements.without(inputs.spec()), constraints, hashed, declared.indexOptions());
  }

  private List<Dependency> applicable(List<Dependency> all) {
    return all.stream().filter(each -> each.requirement().marker().holds(target, "")).toList();
  }

  /**
   * Records a dependency's hashes. If several lines list hashes for one project, only the hashes
   * that they have in common are allowed.
   */
  private static void addHashes(Map<String, Dependency> hashed, Dependency dependency) {
    if (!dependency.hashes().isEmpty()) {
      hashed.merge(
          dependency.requirement().key(),
          dependency,
          (first, next) -> {
            List<String> common = first.hashes().stream().filter(next.hashes()::contains).toList();
            if (common.isEmpty()) {
              throw next.position()
                  .error(
                      "%s has no hash in common with %s. Make the two agree."
                          .formatted(next.requirement().name(), first.position()));
            }
            return new Dependency(next.requirement(), common, next.position());
          });
    }
  }

  private void addRequirement(Dependency dependency) {
    Requirement requirement = dependency.requirement();
    Position position = dependency.position();
    String url = requirement.url();
    Need.Reason reason = Need.Reason.OF_TESTS;
    if (url != null && !underTest.containsKey(requirement.key())) {
      String path = Urls.decode(url.split("[?#]", 2)[0]);
      if (!WheelName.parse(SlashPaths.name(path)).fits(target)) {
        warnings.add(
            "%s asks for %s, which is left out: it is not for %s."
                .formatted(position, Urls.redact(url), target));
        return;
      }
      if (url.startsWith("file:")) {
        localWheels.put(requirement.key(), openWheel(Path.of(URI.create(url)), position));
      } else {
        reason = Need.Reason.INDEX;
      }
    }
    needs.add(new Need(requirement, reason, position + " asks for"));
  }

  private Wheel openWheel(Path file, Position position) {
    if (!Files.isRegularFile(file)) {
      throw position.error(file + " does not exist. Build the wheel, or correct the path.");
    }
    return inputs.memos().wheel(file).checked();
  }

  /**
   * Adds a dependency on a source tree, such as {@code -e .[test]}, by using the wheel under test
   * that was built from it. Warns if there is no such wheel.
   */
  private void addSource(SourceDependency source) {
    Path tree = source.directory();
    String name =
        source.name().isEmpty() && tree != null
            ? Pyproject.in(tree).name().orElse("")
            : source.name();
    Wheel wheel =
        name.isEmpty() && directory.equals(tree) && underTest.size() == 1
            ? underTest.values().iterator().next()
            : underTest.get(name);
    if (wheel != null) {
      needWithExtras(wheel, source.extras(), source.position() + " asks for");
    } else {
      warnings.add(
          "%s asks for %s, which is left out: it is not a wheel. Build one, and name it with %s."
              .formatted(
                  source.position(),
                  Urls.redact(source.location()),
                  Setting.WHEELS.nameIn(inputs.spec())));
    }
  }

  List<Need> needs() {
    return needs;
  }

  /** Returns the wheels that requirements name by path, by canonical name. */
  Map<String, Wheel> localWheels() {
    return localWheels;
  }

  List<String> warnings() {
    return warnings;
  }

  /**
   * Describes where the dependencies come from. If there are none, lists the groups and extras that
   * the user could name.
   */
  String describe() {
    if (!origins.isEmpty()) {
      return String.join(", ", origins);
    }
    List<String> choices = new ArrayList<>();
    List<String> groups = pyproject.groups().names();
    if (!groups.isEmpty()) {
      choices.add(Setting.GROUPS.nameIn(inputs.spec()) + " (" + String.join(", ", groups) + ")");
    }
    if (!extras().isEmpty()) {
      choices.add(Setting.EXTRAS.nameIn(inputs.spec()) + " (" + String.join(", ", extras()) + ")");
    }
    choices.add(Setting.REQUIREMENTS_FILES.nameIn(inputs.spec()));
    return "none found. Name them with " + String.join(" or ", choices);
  }
}
