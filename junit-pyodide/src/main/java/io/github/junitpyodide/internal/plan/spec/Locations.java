package io.github.junitpyodide.internal.plan.spec;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.Urls;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Finds what a path, a glob or a {@code classpath:} name in a spec stands for. */
public final class Locations {
  private static final String CLASSPATH = "classpath:";

  private final Path workingDirectory;
  private final ClassLoader classLoader;
  private final Cache cache;

  Locations(Path workingDirectory, ClassLoader classLoader, Cache cache) {
    this.workingDirectory = workingDirectory.toAbsolutePath();
    this.classLoader = classLoader;
    this.cache = cache;
  }

  /** Returns the file or directory that a value of the given attribute names. */
  public Path require(String attribute, String value) {
    refuseUrl(attribute, value);
    if (value.isBlank()) {
      throw new PyodideSetupException(
          attribute + " has an empty path. Name a file, or remove the value.");
    }
    return find(value)
        .orElseThrow(
            () ->
                new PyodideSetupException(
                    attribute + " names \"" + value + "\", but " + absence(value)));
  }

  private static void refuseUrl(String attribute, String value) {
    if (value.matches("(?is)https?://.*")) {
      throw new PyodideSetupException(
          "%s names the URL %s, but takes only paths. Download the file first; a wheel can also be a requirement of the form \"name @ URL\"."
              .formatted(attribute, Urls.redact(value)));
    }
  }

  private String absence(String value) {
    return value.startsWith(CLASSPATH)
        ? "the class path has no such resource. Put it under src/test/resources, and name it from there."
        : onDisk(value) + " does not exist. A relative path starts from " + workingDirectory + ".";
  }

  public Optional<Path> find(String value) {
    if (!value.startsWith(CLASSPATH)) {
      return Optional.of(onDisk(value)).filter(Files::exists);
    }
    URL url = classLoader.getResource(value.substring(CLASSPATH.length()).replaceFirst("^/+", ""));
    try {
      if (url == null) {
        return Optional.empty();
      }
      if (url.openConnection() instanceof JarURLConnection jar) {
        return Optional.of(
            JarResources.extract(
                cache,
                Path.of(Urls.parse(jar.getJarFileURL().toString())),
                Objects.requireNonNullElse(jar.getEntryName(), "")));
      }
      return Optional.of(Path.of(Urls.parse(url.toString())));
    } catch (IOException
        | URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException e) {
      throw new PyodideSetupException(
          "\""
              + value
              + "\" is at "
              + url
              + ", which cannot be read ("
              + e
              + "). Name a file on disk instead.",
          e);
    }
  }

  /**
   * Resolves a relative name against the directory of another file. That file is written as {@code
   * value} in the spec, and was found at {@code found}. The result is in the spec's notation too.
   */
  public static String sibling(String value, Path found, String relative) {
    if (new File(relative).isAbsolute()) {
      return relative;
    }
    return value.startsWith(CLASSPATH)
        ? CLASSPATH + SlashPaths.normal(value.substring(CLASSPATH.length()) + "/../" + relative)
        : found.getParent() + File.separator + relative;
  }

  /** Returns the files that a path or glob names, sorted. Throws if there are none. */
  public List<Path> expand(String attribute, String value) {
    refuseUrl(attribute, value);
    int wildcard = firstWildcard(value);
    if (wildcard < 0 || (!value.contains("*") && !value.contains("?") && find(value).isPresent())) {
      return List.of(require(attribute, value));
    }
    String portable = value.replace(File.separatorChar, '/');
    int start =
        Math.max(
            portable.lastIndexOf('/', wildcard) + 1,
            value.startsWith(CLASSPATH) ? CLASSPATH.length() : 0);
    String base = value.substring(0, start);
    String glob = portable.substring(start);
    Path directory =
        find(base)
            .filter(Files::isDirectory)
            .orElseThrow(
                () ->
                    new PyodideSetupException(
                        attribute
                            + " names \""
                            + value
                            + "\", but the directory "
                            + absence(base)
                                .replaceFirst(
                                    "^the class path has no such resource",
                                    "is not on the class path")));
    try (Stream<Path> tree =
        Files.walk(
            directory,
            glob.contains("**") ? Integer.MAX_VALUE : glob.split("/", -1).length,
            FileVisitOption.FOLLOW_LINKS)) {
      // As in a shell, "**/" also stands for no directory at all.
      PathMatcher matcher =
          directory
              .getFileSystem()
              .getPathMatcher(
                  "glob:" + (glob.contains("{") ? glob : glob.replace("**/", "{,**/}")));
      List<Path> found =
          tree.skip(1)
              .filter(path -> matcher.matches(directory.relativize(path)))
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw new PyodideSetupException(
            attribute
                + " names \""
                + value
                + "\", but nothing matches it in "
                + directory
                + ", which "
                + contentOf(directory)
                + ". Build the files first, or correct the pattern.");
      }
      return found;
    } catch (PatternSyntaxException e) {
      throw new PyodideSetupException(
          attribute
              + " names \""
              + value
              + "\", which is not a valid glob: "
              + e.getDescription()
              + ". Use *, **, ?, [ab] or {a,b}.",
          e);
    } catch (IOException | UncheckedIOException e) {
      throw new PyodideSetupException(
          attribute
              + " names \""
              + value
              + "\", but "
              + directory
              + " cannot be searched ("
              + e
              + "). Narrow the pattern.",
          e);
    }
  }

  private static int firstWildcard(String value) {
    // Brackets are common in directory names, so they count as wildcards only in the last part.
    int lastPart = Math.max(value.lastIndexOf('/'), value.lastIndexOf(File.separatorChar));
    for (int i = 0; i < value.length(); i++) {
      if ((i > lastPart ? "*?[{" : "*?").indexOf(value.charAt(i)) >= 0) {
        return i;
      }
    }
    return -1;
  }

  /** Describes a directory's content for an error message, as "is empty" or "holds a, b". */
  public static String contentOf(Path directory) {
    String[] names = Objects.requireNonNullElse(directory.toFile().list(), new String[0]);
    return names.length == 0
        ? "is empty"
        : "holds "
            + Stream.of(names).sorted().limit(10).collect(joining(", "))
            + (names.length > 10 ? " and more" : "");
  }

  private Path onDisk(String value) {
    try {
      return workingDirectory.resolve(value).normalize();
    } catch (InvalidPathException e) {
      throw new PyodideSetupException(
          "\""
              + value
              + "\" is not a valid path here: "
              + e.getReason()
              + ". For a name with accents, run the JVM in a UTF-8 locale.",
          e);
    }
  }
}
