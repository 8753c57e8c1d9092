package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between the host's paths and text. Without a UTF-8 locale, the JVM's own conversion
 * loses all characters but ASCII, so this class uses the path's URI, which keeps the original
 * bytes.
 */
public final class FileNames {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private FileNames() {}

  /** Returns the last part of a path. */
  public static String name(Path path) {
    String name = String.valueOf(path.getFileName());
    if (isExact(name)) {
      return name;
    }
    String whole = slashed(path);
    return SlashPaths.name(whole);
  }

  /** Returns the path from a directory to something in it, with forward slashes. */
  public static String below(Path directory, Path path) {
    return slashed(path).substring(slashed(directory).length()).replaceFirst("^/", "");
  }

  /** Returns the absolute path with forward slashes. {@code C:\a} is {@code /C/a}. */
  public static String slashed(Path path) {
    String text = path.toAbsolutePath().toString();
    if (WINDOWS) {
      text = "/" + text.replace('\\', '/').replace(":", "").replaceFirst("^/+", "");
    } else if (!isExact(text)) {
      text = path.toUri().getPath();
    }
    return text.length() > 1 && text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
  }

  /**
   * Resolves a relative path with forward slashes, as {@link Path#resolve} does.
   *
   * @throws InvalidPathException if the host can have no such file
   */
  public static Path resolve(Path directory, String relative) {
    if (isExact(relative) || relative.indexOf('\0') >= 0) {
      return directory.resolve(relative);
    }
    String escaped = HexFormat.of().withPrefix("%").formatHex(relative.getBytes(UTF_8));
    String base = directory.toUri().toString().replaceFirst("/$", "");
    return Path.of(URI.create(base + "/" + escaped.replace("%2f", "/")));
  }

  /** Returns the target of a symbolic link as text with forward slashes. */
  public static String linkText(Path target) {
    if (target.isAbsolute()) {
      return slashed(target);
    }
    String text = target.toString().replace(File.separatorChar, '/');
    return isExact(text) ? text : slashed(Path.of("/").resolve(target)).substring(1);
  }

  /** Returns whether the JVM converts this text without loss in every locale. */
  private static boolean isExact(String text) {
    return WINDOWS || text.chars().allMatch(each -> each < 128 && each != '?');
  }
}
