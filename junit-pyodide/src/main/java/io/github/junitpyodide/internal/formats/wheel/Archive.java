package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** A wheel, zip or tar file whose entry names and sizes have been checked. */
public abstract class Archive {
  /** The most entries that an archive may have. */
  public static final int MAX_ENTRIES = 100_000;

  /** The most bytes that an archive may unpack to. */
  public static final long MAX_BYTES = 1L << 30;

  /** The most bytes that an archive's list of entries may take. */
  static final int MAX_INDEX_BYTES = 32 << 20;

  private static final List<String> TAR_ENDINGS =
      List.of(".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tbz2");

  private final Path file;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> directories = new LinkedHashSet<>();
  private int entries;
  private long bytes;
  private long nameBytes;

  /** Receives an entry. The stream is valid during the call only. */
  public interface Visitor {
    void visit(String name, InputStream content) throws IOException;
  }

  Archive(Path file) {
    this.file = file;
  }

  /** Opens an archive of the kind that its name says, or refuses it. */
  public static Archive open(Path file) {
    String name = file.getFileName().toString();
    Archive archive;
    if (name.endsWith(".whl") || name.endsWith(".zip")) {
      archive = new ZipArchive(file);
    } else if (TAR_ENDINGS.stream().anyMatch(name::endsWith)) {
      archive = TarArchive.of(file);
    } else {
      throw new PyodideSetupException(
          file
              + " is not a package's file. Those end in .whl, .zip, "
              + String.join(", ", TAR_ENDINGS)
              + ".");
    }
    try {
      archive.index();
    } catch (IOException e) {
      throw archive.unreadable(e);
    }
    return archive;
  }

  /** Calls {@link #admit} for each entry. */
  abstract void index() throws IOException;

  /** Streams files as {@link #read} does, but lets the visitor's IOException through. */
  abstract void visit(Predicate<String> wanted, Visitor visitor) throws IOException;

  public Path file() {
    return file;
  }

  /** Returns the paths of the files, in the archive's order. */
  public Set<String> names() {
    return Collections.unmodifiableSet(names);
  }

  /** Returns the paths of the directories that have an entry of their own. */
  Set<String> directories() {
    return Collections.unmodifiableSet(directories);
  }

  /** Streams the wanted files in the archive's order. */
  public void read(Predicate<String> wanted, Visitor visitor) {
    try {
      visit(wanted, visitor);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Reads every file, and so refuses an archive that is damaged anywhere. */
  public void verify() {
    read(name -> true, (name, content) -> content.transferTo(OutputStream.nullOutputStream()));
  }

  /**
   * Returns the text of a file that {@link #names} has. A file larger than the limit is refused.
   */
  String text(String name, int limit) {
    StringBuilder text = new StringBuilder();
    read(
        name::equals,
        (unused, content) -> {
          byte[] start = content.readNBytes(limit + 1);
          if (start.length > limit) {
            throw refusal(
                "has a "
                    + name
                    + " of over "
                    + (limit >> 20)
                    + " MiB, which is the limit. Make that file smaller.");
          }
          text.append(new String(start, UTF_8));
        });
    return TextFiles.withoutByteOrderMarks(text.toString());
  }

  final void admit(String rawName, long size, boolean directory) {
    nameBytes += rawName.length();
    if (++entries > MAX_ENTRIES || nameBytes > MAX_INDEX_BYTES) {
      throw tooManyEntries();
    }
    if (size < 0 || size > MAX_BYTES - bytes) {
      throw refusal("unpacks to more than 1 GiB, which is the limit. Leave large data out of it.");
    }
    bytes += size;
    String name = normal(rawName);
    (directory ? directories : names).add(name);
  }

  /** Returns an entry's path without empty and "." parts. */
  final String normal(String rawName) {
    boolean outside =
        rawName.startsWith("/")
            || rawName.indexOf('\\') >= 0
            || rawName.indexOf('\0') >= 0
            || rawName.startsWith(":/", 1);
    StringJoiner name = new StringJoiner("/");
    for (String part : rawName.split("/", -1)) {
      outside |= part.equals("..");
      if (!part.isEmpty() && !part.equals(".")) {
        name.add(part);
      }
    }
    if (outside || (name.length() == 0 && !rawName.endsWith("/"))) {
      throw refusal(
          "has the entry \""
              + rawName
              + "\", which is no path inside the directory that it is unpacked to. Rebuild it with relative paths, forward slashes and no \"..\".");
    }
    return name.toString();
  }

  final PyodideSetupException tooManyEntries() {
    return refusal(
        "has more than 100,000 entries or 32 MiB of entry names, which is the limit. Split the package, or leave files out.");
  }

  final PyodideSetupException refusal(String reason) {
    return new PyodideSetupException(file + " " + reason);
  }

  final PyodideSetupException unreadable(Exception cause) {
    String what;
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(256), UTF_8).replace("\uFEFF", "").stripLeading();
      if (start.isEmpty()) {
        what = "is empty";
      } else if (start.startsWith("<")) {
        what = "is a web page, not an archive";
      } else if (start.startsWith("version https://git-lfs")) {
        return refusal("is a Git LFS pointer, not the file itself. Run \"git lfs pull\".");
      } else {
        what = "is cut off or damaged (" + cause.getMessage() + ")";
      }
    } catch (IOException e) {
      return new PyodideSetupException(
          file + " cannot be read (" + e + "). Check its path and permissions.", cause);
    }
    return new PyodideSetupException(file + " " + what + ". Download or build it again.", cause);
  }
}
