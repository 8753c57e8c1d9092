package io.github.junitpyodide.internal.interpreter.source;

import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the Java or Kotlin file of a class, in the places where builds usually keep sources. */
public final class JavaFiles {
  private static final int DIRECTORIES_UP = 5;
  private static final ClassValue<List<StringLiteral>> LITERALS =
      new ClassValue<>() {
        @Override
        protected List<StringLiteral> computeValue(Class<?> type) {
          try {
            Optional<Path> file = sourceOf(type);
            if (file.isEmpty()) {
              return List.of();
            }
            String text = TextFiles.decode(Files.readAllBytes(file.get()));
            return isKotlin(type) ? KotlinLiterals.in(text) : JavaLiterals.in(text);
          } catch (IOException e) {
            // Without the source file, a failure shows the line within the Python body instead.
            return List.of();
          }
        }
      };

  private JavaFiles() {}

  /**
   * Returns the string constants of a class's source file, or none if the file is not available.
   */
  static List<StringLiteral> literalsOf(Class<?> type) {
    return LITERALS.get(type);
  }

  /** Returns the source file of a class, if it is available. */
  public static Optional<Path> sourceOf(Class<?> type) {
    try {
      return find(type);
    } catch (IOException | URISyntaxException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static Optional<Path> find(Class<?> type) throws IOException, URISyntaxException {
    List<Path> places = placesBelowARoot(type);
    for (Path project : projectDirectories(type)) {
      List<Path> roots =
          new ArrayList<>(List.of(project.resolve("src"), project.resolve("test"), project));
      if (Files.isDirectory(project.resolve("src"))) {
        try (Stream<Path> sourceSets = Files.list(project.resolve("src"))) {
          sourceSets
              .sorted()
              .forEach(set -> roots.addAll(0, List.of(set.resolve("java"), set.resolve("kotlin"))));
        }
      }
      Optional<Path> file =
          places.stream()
              .flatMap(place -> roots.stream().map(root -> root.resolve(place)))
              .filter(Files::isRegularFile)
              .findFirst();
      if (file.isPresent()) {
        return file;
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the paths that a class's file may have below a source root. Kotlin has several, because
   * its convention omits the directories of a project's root package.
   */
  private static List<Path> placesBelowARoot(Class<?> type) {
    Path whole = Path.of(type.getPackageName().replace('.', '/'), ClassFile.of(type).sourceFile());
    return IntStream.range(0, isKotlin(type) ? whole.getNameCount() : 1)
        .mapToObj(leftOut -> whole.subpath(leftOut, whole.getNameCount()))
        .toList();
  }

  private static boolean isKotlin(Class<?> type) {
    return ClassFile.of(type).sourceFile().endsWith(".kt");
  }

  private static List<Path> projectDirectories(Class<?> type) throws URISyntaxException {
    List<Path> directories = new ArrayList<>();
    CodeSource classes = type.getProtectionDomain().getCodeSource();
    URL location = classes == null ? null : classes.getLocation();
    if (location != null && location.getProtocol().equals("file")) {
      Path directory = Path.of(location.toURI());
      for (int up = 0;
          up < DIRECTORIES_UP && directory != null;
          up++, directory = directory.getParent()) {
        directories.add(directory);
      }
    }
    directories.add(Path.of("").toAbsolutePath());
    return directories;
  }
}
