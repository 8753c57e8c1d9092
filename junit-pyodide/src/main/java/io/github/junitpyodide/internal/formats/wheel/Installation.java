package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where the files of an archive go in the guest. As in Pyodide's {@code loadPackage}, and unlike in
 * pip, a wheel is unpacked as it is, and of its {@code .data} directory only {@code data} is copied
 * to its place.
 */
public final class Installation {
  private static final String INSTALLER = "junit-pyodide";

  private final Archive archive;
  private final @Nullable Wheel wheel;
  private final Target target;
  private final String directory;
  private final boolean copiesDataFiles;

  /** The name of the wheel's {@code .data} directory with a slash, if it has one. */
  private final @Nullable String dataDirectory;

  /** By absolute path, the files that patches have changed or added; empty for a deleted one. */
  private final Map<String, Optional<byte[]>> changes;

  /** Receives a file with its absolute path in the guest. An empty directory ends with a slash. */
  public interface Sink {
    void accept(String path, byte[] content) throws IOException;
  }

  private Installation(
      Archive archive,
      @Nullable Wheel wheel,
      Target target,
      String directory,
      boolean copiesDataFiles,
      Map<String, Optional<byte[]>> changes) {
    this.changes = changes;
    this.archive = archive;
    this.wheel = wheel;
    this.target = target;
    this.directory = directory;
    this.copiesDataFiles = copiesDataFiles;
    dataDirectory = wheel == null ? null : dataDirectoryOf(wheel);
  }

  /** Places a wheel's importable files in the given directory. */
  public static Installation of(Wheel wheel, Target target, String directory) {
    return new Installation(wheel.archive(), wheel, target, directory, true, Map.of());
  }

  /** Places the files of a zip or tar file, as they are, in the given directory. */
  public static Installation of(Archive archive, Target target, String directory) {
    return new Installation(archive, null, target, directory, true, Map.of());
  }

  /** Returns this installation as the given loader makes it. The default is the newest loader. */
  public Installation by(PackageLoader loader) {
    return new Installation(archive, wheel, target, directory, loader.copiesDataFiles(), changes);
  }

  /**
   * Returns this installation with other content at some absolute paths. An empty value deletes the
   * file.
   */
  public Installation with(Map<String, Optional<byte[]>> changes) {
    return new Installation(
        archive, wheel, target, directory, copiesDataFiles, new TreeMap<>(changes));
  }

  /**
   * Returns the given hash of the archive. If patches have changed files, returns a hash that
   * covers those changes too.
   */
  public String fingerprint(String archiveHash) {
    StringBuilder all = new StringBuilder(archiveHash);
    changes.forEach(
        (path, content) -> all.append('\0').append(path).append(content.map(Hashes::sha256)));
    return changes.isEmpty() ? archiveHash : Hashes.sha256(all.toString());
  }

  /** Returns the absolute paths of the archive's files. */
  public List<String> paths() {
    return archive.names().stream().flatMap(entry -> pathsOf(entry).stream()).toList();
  }

  /** Returns the absolute paths that patches have changed, added or deleted. */
  public List<String> patchedPaths() {
    return List.copyOf(changes.keySet());
  }

  /** Returns the content that the archive has for one of its {@link #paths}. */
  public byte[] read(String path) {
    String entry = entryAt(path);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    archive.read(
        name -> name.equals(entry),
        (name, content) -> {
          bytes.reset();
          content.transferTo(bytes);
        });
    return bytes.toByteArray();
  }

  /** Returns warnings about files that pip would put in place, and Pyodide does not. */
  List<String> warnings() {
    Set<String> unmoved = new TreeSet<>();
    List<String> warnings = new ArrayList<>();
    for (String entry : archive.names()) {
      if (isSkipped(entry)) {
        warnings.add(
            "%s in %s is not unpacked, since Pyodide's loadPackage skips a name with \"..\" in it before Python 3.15. If the package needs the file, rename it."
                .formatted(entry, fileName()));
      } else if (dataDirectory != null && entry.startsWith(dataDirectory)) {
        unmoved.add(entry.split("/", 3)[1]);
      }
    }
    if (unmoved.remove("data") && !copiesDataFiles) {
      warnings.add(
          fileName()
              + " has files in data of its .data directory. Pyodide's loadPackage puts those in place only from 0.27 on. If the package needs them, build it with them inside its own directory.");
    }
    if (!unmoved.isEmpty()) {
      warnings.add(
          fileName()
              + " has files in "
              + String.join(", ", unmoved)
              + " of its .data directory. They stay there, as with Pyodide's loadPackage. If the package needs them, build it with them inside its own directory.");
    }
    return warnings;
  }

  public Archive archive() {
    return archive;
  }

  /** Returns the archive's name, without a directory. */
  public String fileName() {
    return archive.file().getFileName().toString();
  }

  boolean isPlatformWheel() {
    return wheel != null && !wheel.fileName().isPure();
  }

  /** Returns the {@code .dist-info} directories at the top of a wheel. Other archives have none. */
  Set<String> distInfoDirectories() {
    return wheel == null ? Set.of() : topDirectories(archive, ".dist-info");
  }

  private static @Nullable String dataDirectoryOf(Wheel wheel) {
    for (String name : topDirectories(wheel.archive(), ".data")) {
      if (ProjectNames.canonical(name).startsWith(wheel.fileName().project() + "-")) {
        return name + "/";
      }
    }
    return null;
  }

  private static Set<String> topDirectories(Archive archive, String ending) {
    Set<String> found = new TreeSet<>();
    for (String entry : archive.names()) {
      int slash = entry.indexOf('/');
      if (entry.startsWith(ending, slash - ending.length())) {
        found.add(entry.substring(0, slash));
      }
    }
    return found;
  }

  /**
   * Returns whether an entry is not unpacked. Before Python 3.15, {@code shutil} skips any name in
   * a zip file that has two dots in a row.
   */
  private boolean isSkipped(String entry) {
    return entry.contains("..") && archive instanceof ZipArchive && target.pythonMinor() < 15;
  }

  /** Returns the absolute path that an entry is unpacked to. */
  String path(String entry) {
    return directory + "/" + entry;
  }

  /** Returns every absolute path that an entry gets. */
  private List<String> pathsOf(String entry) {
    if (isSkipped(entry)) {
      return List.of();
    }
    return copiesDataFiles && dataDirectory != null && entry.startsWith(dataDirectory + "data/")
        ? List.of(path(entry), entry.substring((dataDirectory + "data").length()))
        : List.of(path(entry));
  }

  /** Returns the entry that gets an absolute path, if there is one. */
  @Nullable String entryAt(String path) {
    // Data files are copied after the rest has been unpacked, and so replace it.
    List<String> candidates = new ArrayList<>();
    if (dataDirectory != null) {
      candidates.add(dataDirectory + "data" + path);
    }
    if (path.startsWith(directory + "/")) {
      candidates.add(path.substring(directory.length() + 1));
    }
    for (String entry : candidates) {
      if (archive.names().contains(entry) && pathsOf(entry).contains(path)) {
        return entry;
      }
    }
    return null;
  }

  /**
   * Passes every file to the sink.
   *
   * @param source what micropip shows as a wheel's origin
   */
  public void write(String source, Sink sink) throws IOException {
    StringBuilder rows = new StringBuilder();
    for (Map.Entry<String, Optional<byte[]>> change : changes.entrySet()) {
      if (change.getValue().isPresent()) {
        byte[] bytes = change.getValue().get();
        sink.accept(change.getKey(), bytes);
        rows.append(row(change.getKey(), hash(bytes) + "," + bytes.length));
      }
    }
    for (String empty : emptyDirectories()) {
      sink.accept(path(empty) + "/", new byte[0]);
    }
    if (wheel == null) {
      archive.visit(
          name -> !unchangedPathsOf(name).isEmpty(),
          (name, content) -> sink.accept(path(name), content.readAllBytes()));
      return;
    }
    String record = wheel.distInfo() + "/RECORD";
    Map<String, String> added = new LinkedHashMap<>();
    added.put(wheel.distInfo() + "/INSTALLER", INSTALLER + "\n");
    added.put(wheel.distInfo() + "/PYODIDE_SOURCE", source);
    Map<String, String> declared = declaredHashes(record);
    archive.visit(
        name -> !name.equals(record) && !added.containsKey(name),
        (name, content) -> {
          byte[] bytes = content.readAllBytes();
          for (String path : unchangedPathsOf(name)) {
            sink.accept(path, bytes);
            String hash = declared.get(name);
            rows.append(row(path, (hash == null ? hash(bytes) : hash) + "," + bytes.length));
          }
        });
    for (Map.Entry<String, String> file : added.entrySet()) {
      byte[] bytes = file.getValue().getBytes(UTF_8);
      sink.accept(path(file.getKey()), bytes);
      rows.append(row(path(file.getKey()), hash(bytes) + "," + bytes.length));
    }
    sink.accept(path(record), rows.append(row(path(record), ",")).toString().getBytes(UTF_8));
  }

  private List<String> emptyDirectories() {
    if (archive.directories().isEmpty()) {
      return List.of();
    }
    Set<String> filled = new HashSet<>(Set.of(""));
    for (String entry : archive.names()) {
      if (!isSkipped(entry)) {
        filled.add(entry.substring(0, Math.max(0, entry.lastIndexOf('/'))));
      }
    }
    return archive.directories().stream()
        .filter(name -> !filled.contains(name) && !isSkipped(name))
        .toList();
  }

  /**
   * Returns the paths to which an entry is written, without those where a patch or a data file
   * replaces it.
   */
  private List<String> unchangedPathsOf(String entry) {
    List<String> paths = pathsOf(entry);
    return changes.isEmpty() && dataDirectory == null
        ? paths
        : paths.stream().filter(path -> entry.equals(entryAt(path)) && !isChanged(path)).toList();
  }

  /**
   * Returns whether a patch changes a path. The bytecode of a changed module counts as changed,
   * since Python may load it without checking.
   */
  private boolean isChanged(String path) {
    return !changes.isEmpty()
        && changes.containsKey(path.replaceFirst("/__pycache__(/[^/.]+)\\.[^/]*pyc$", "$1.py"));
  }

  /**
   * Returns the hashes in the wheel's own RECORD, so that they need not be computed. Quoted rows
   * are left out.
   */
  private Map<String, String> declaredHashes(String record) {
    Map<String, String> hashes = new HashMap<>();
    if (archive.names().contains(record)) {
      for (String line : archive.text(record, 2 * Archive.MAX_INDEX_BYTES).split("\n", -1)) {
        String[] cells = line.split(",", -1);
        if (cells.length == 3 && !cells[1].isEmpty()) {
          hashes.put(cells[0], cells[1]);
        }
      }
    }
    return hashes;
  }

  private static String hash(byte[] content) {
    return "sha256="
        + Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString(HexFormat.of().parseHex(Hashes.sha256(content)));
  }

  private String row(String path, String hashAndSize) {
    String relative =
        path.startsWith(directory + "/")
            ? path.substring(directory.length() + 1)
            : "../".repeat(directory.split("/", -1).length - 1) + path.substring(1);
    boolean quote = relative.contains(",") || relative.contains("\"") || relative.contains("\n");
    return (quote ? '"' + relative.replace("\"", "\"\"") + '"' : relative)
        + ","
        + hashAndSize
        + "\n";
  }
}
