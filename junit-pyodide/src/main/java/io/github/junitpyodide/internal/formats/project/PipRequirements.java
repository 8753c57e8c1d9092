package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Collects what {@code pip install} would be asked for by requirements files and arguments. */
public final class PipRequirements {
  private static final int MAX_FILES = 100;
  private static final int MAX_REQUIREMENTS = 10_000;
  private static final Pattern FIRST_OPTION = Pattern.compile("(?:^|\\s)-");
  private static final Pattern HASH =
      Pattern.compile("sha256:[0-9a-f]{64}|sha384:[0-9a-f]{96}|sha512:[0-9a-f]{128}");

  private final Map<String, String> env;
  private final List<Dependency> requirements = new ArrayList<>();
  private final List<Dependency> constraints = new ArrayList<>();
  private final List<SourceDependency> sources = new ArrayList<>();
  private final Set<IndexOption> indexOptions = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<Path> openFiles = new ArrayList<>();
  private int filesRead;
  private boolean requiresHashes;

  /**
   * The place of a line, and how the line is to be read.
   *
   * @param base what pip's working directory would be
   */
  private record LineContext(Position position, Path base, boolean isConstraint) {}

  /** Starts an empty collection. Lines may refer to the given variables as {@code ${NAME}}. */
  public PipRequirements(Map<String, String> env) {
    this.env = env;
  }

  /** Adds a requirements file. Paths of packages in it start from {@code base}. */
  public void addFile(Path file, Path base) {
    int first = requirements.size();
    read(file, base, false);
    checkHashes(first);
  }

  /** Adds the arguments of {@code test-requires}. */
  public void addArguments(Cibuildwheel.OptionValue arguments, Path base) {
    int first = requirements.size();
    List<String> words;
    try {
      words = ShellWords.split(arguments.text());
    } catch (IllegalArgumentException e) {
      throw arguments.malformed(e);
    }
    LineContext context = new LineContext(arguments.position(), base, false);
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty()) {
      if (rest.element().startsWith("-")) {
        option(PipOption.take(rest, context.position), context);
      } else {
        requirement(rest.remove(), List.of(), context);
      }
    }
    checkHashes(first);
  }

  /** Adds a requirement of a dependency group. */
  public void add(Dependency dependency, Path base) {
    add(dependency, new LineContext(dependency.position(), base, false));
  }

  private void read(Path file, Path base, boolean isConstraint) {
    filesRead++;
    openFiles.add(file);
    for (RequirementsText.LogicalLine line : RequirementsText.read(file, env)) {
      line(line.text(), new LineContext(line.position(), base, isConstraint));
    }
    openFiles.remove(openFiles.size() - 1);
  }

  private void line(String text, LineContext context) {
    Matcher firstOption = FIRST_OPTION.matcher(text);
    int split = firstOption.find() ? firstOption.start() : text.length();
    Deque<String> rest;
    try {
      // A backslash here is part of a Windows path, and escapes nothing.
      rest = new ArrayDeque<>(ShellWords.split(text.substring(split).replace('\\', '/')));
    } catch (IllegalArgumentException e) {
      throw context.position.error(e.getMessage() + ". Correct the line.");
    }
    List<String> hashes = new ArrayList<>();
    while (!rest.isEmpty()) {
      PipOption option = PipOption.take(rest, context.position);
      if (option.name().equals("--hash") && split > 0) {
        hashes.add(hash(option.value(), context.position));
      } else {
        option(option, context);
      }
    }
    if (split > 0) {
      requirement(text.substring(0, split).strip(), List.copyOf(hashes), context);
    }
  }

  private static String hash(String value, Position position) {
    String hash = value.toLowerCase(Locale.ROOT);
    if (!HASH.matcher(hash).matches()) {
      throw position.error(
          "--hash is \"%s\", but must be sha256, sha384 or sha512, a colon and the whole digest."
              .formatted(value));
    }
    return hash;
  }

  private void option(PipOption option, LineContext context) {
    switch (option.name()) {
      case "--requirement" -> include(option, context, false);
      case "--constraint" -> include(option, context, true);
      case "--editable" -> requirement(option.value(), List.of(), context);
      case "--require-hashes" -> requiresHashes = true;
      case "--pre", "--no-index" -> indexOptions.add(new IndexOption(option.name(), ""));
      case "--index-url", "--extra-index-url", "--find-links" ->
          indexOptions.add(new IndexOption(option.name(), url(option, context)));
      case "--hash" ->
          throw context.position.error(
              "--hash follows no requirement. End the line before it with a backslash.");
      default ->
          option
              .reasonToIgnore()
              .ifPresent(
                  reason ->
                      warnings.add(
                          "%s: %s is ignored: %s."
                              .formatted(context.position, option.name(), reason)));
    }
  }

  private static String url(PipOption option, LineContext context) {
    return PackageLocation.localPath(option.value(), context.base, context.position)
        .map(path -> existing(path, option.name(), context).toUri().toString())
        .orElse(option.value());
  }

  private void include(PipOption option, LineContext context, boolean isConstraint) {
    Position position = context.position;
    Path file =
        PackageLocation.localPath(option.value(), position.file().resolveSibling(""), position)
            .map(path -> existing(path, option.name(), context))
            .orElseThrow(
                () ->
                    position.error(
                        "%s names the URL %s, and only local files are read. Save it, and name the copy."
                            .formatted(option.name(), option.value())));
    if (openFiles.contains(file)) {
      throw position.error(
          "requirements files include each other: %s -> %s. Remove this line."
              .formatted(
                  openFiles.stream().map(Path::toString).collect(Collectors.joining(" -> ")),
                  file));
    }
    if (filesRead >= MAX_FILES) {
      throw position.error(
          "more than the limit of " + MAX_FILES + " requirements files are included. Join them.");
    }
    read(file, context.base, isConstraint);
  }

  private static Path existing(Path path, String what, LineContext context) {
    if (!Files.exists(path)) {
      throw context.position.error(
          "%s names %s, which does not exist. Correct the path.".formatted(what, path));
    }
    return path;
  }

  private void requirement(String text, List<String> hashes, LineContext context) {
    Optional<PackageLocation> unnamed = PackageLocation.parse(text, context.position);
    if (unnamed.isPresent()) {
      addLocation(unnamed.get(), hashes, context);
    } else {
      add(Dependency.parse(text, hashes, context.position), context);
    }
  }

  private void add(Dependency dependency, LineContext context) {
    Requirement requirement = dependency.requirement();
    String url = requirement.url();
    if (url == null) {
      store(dependency, context);
    } else {
      addLocation(
          new PackageLocation(url, requirement.key(), requirement.extras(), requirement.marker()),
          dependency.hashes(),
          context);
    }
  }

  private void addLocation(PackageLocation where, List<String> hashes, LineContext context) {
    Position position = context.position;
    Optional<Path> path = PackageLocation.localPath(where.address(), context.base, position);
    Optional<WheelName> wheel = where.wheel(position);
    if (wheel.isPresent()) {
      String url = path.map(file -> file.toUri().toString()).orElse(where.address());
      Requirement requirement =
          new Requirement(
              wheel.get().project(), where.extras(), Specifier.ANY, url, where.marker());
      List<String> allowed =
          hashes.isEmpty()
              ? where.hash().map(hash -> hash(hash, position)).stream().toList()
              : hashes;
      store(new Dependency(requirement, allowed, position), context);
    } else if (!context.isConstraint) {
      sources.add(
          new SourceDependency(
              where.address(),
              path.filter(Files::isDirectory).orElse(null),
              where.name(),
              where.extras(),
              where.marker(),
              position));
    }
  }

  private void store(Dependency dependency, LineContext context) {
    (context.isConstraint ? constraints : requirements).add(dependency);
    if (requirements.size() + constraints.size() > MAX_REQUIREMENTS) {
      throw context.position.error(
          "there are more than the limit of " + MAX_REQUIREMENTS + " requirements. Name fewer.");
    }
  }

  /**
   * Checks the requirements from an index on. As in pip, if one of them has a hash, each needs a
   * pinned version and a hash.
   */
  private void checkHashes(int first) {
    List<Dependency> added = requirements.subList(first, requirements.size());
    boolean required =
        requiresHashes
            || added.stream()
                .anyMatch(each -> !each.hashes().isEmpty() && each.requirement().url() == null);
    requiresHashes = false;
    if (!required) {
      return;
    }
    Set<String> pinnedByConstraint =
        constraints.stream()
            .filter(each -> !each.hashes().isEmpty())
            .map(each -> each.requirement().key())
            .collect(Collectors.toSet());
    for (Dependency each : added) {
      Requirement requirement = each.requirement();
      boolean pinned =
          requirement.url() != null
              || requirement.specifier().toString().matches("(.*,)?\\s*===?[^*,]+(,.*)?");
      if ((each.hashes().isEmpty() || !pinned) && !pinnedByConstraint.contains(requirement.key())) {
        throw each.position()
            .error(
                "%s %s. Where hashes are checked, every requirement needs == and a --hash."
                    .formatted(requirement, pinned ? "has no hash" : "is not pinned"));
      }
    }
  }

  /**
   * Returns the requirements that name a project or a wheel's URL. A local wheel has an absolute
   * {@code file:} URL.
   */
  public List<Dependency> requirements() {
    return List.copyOf(requirements);
  }

  public List<Dependency> constraints() {
    return List.copyOf(constraints);
  }

  public List<SourceDependency> sources() {
    return List.copyOf(sources);
  }

  public List<IndexOption> indexOptions() {
    return List.copyOf(indexOptions);
  }

  /** Returns a warning for each option that has no effect here. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
