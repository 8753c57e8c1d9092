package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where the files of an archive go in the guest, by the wheel specification if it is a wheel. */
public final class Installation {
  private static final String INSTALLER = "junit-pyodide";

  private final Archive archive;
  private final @Nullable Wheel wheel;
  private final Target target;
  private final String directory;

  /** By absolute path, the files that patches have changed or added; empty for a deleted one. */
  private final Map<String, Optional<byte[]>> changes;

  /** Receives a file with its absolute path in the guest. */
  public interface Sink {
    void accept(String path, byte[] content) throws IOException;
  }

  private Installation(
      Archive archive,
      @Nullable Wheel wheel,
      Target target,
      String directory,
      Map<String, Optional<byte[]>> changes) {
    this.changes = changes;
    this.archive = archive;
    this.wheel = wheel;
    this.target = target;
    this.directory = directory;
  }

  /** A wheel, with its importable files in the given directory. */
  public static Installation of(Wheel wheel, Target target, String directory) {
    return new Installation(wheel.archive(), wheel, target, directory, Map.of());
  }

  /** A zip or tar file, unpacked as it is into the given directory. */
  public static Installation of(Archive archive, Target target, String directory) {
    return new Installation(archive, null, target, directory, Map.of());
  }

  /** This one with other content at some absolute paths, or with no file there. */
  public Installation with(Map<String, Optional<byte[]>> changes) {
    return new Installation(archive, wheel, target, directory, new TreeMap<>(changes));
  }

  /** The given hash of the archive or, if patches have changed files, a hash of those too. */
  public String fingerprint(String archiveHash) {
    StringBuilder all = new StringBuilder(archiveHash);
    changes.forEach(
        (path, content) -> all.append('\0').append(path).append(content.map(Hashes::sha256)));
    return changes.isEmpty() ? archiveHash : Hashes.sha256(all.toString());
  }

  /** The absolute paths of the archive's files. */
  public List<String> paths() {
    return archive.names().stream().map(this::path).toList();
  }

  /** The content that the archive has for one of its {@link #paths}. */
  public byte[] read(String path) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    archive.read(
        name -> path(name).equals(path),
        (name, content) -> {
          bytes.reset();
          content.transferTo(bytes);
        });
    return bytes.toByteArray();
  }

  /** A warning if we install files that Pyodide's own loader would not. */
  public Optional<String> warning() {
    Set<String> unmoved = new TreeSet<>();
    for (String entry : archive.names()) {
      if (isInDataDirectory(entry)) {
        unmoved.add(entry.split("/", 3)[1]);
      }
    }
    unmoved.remove("data");
    return unmoved.isEmpty()
        ? Optional.empty()
        : Optional.of(
            fileName()
                + " has files in "
                + String.join(", ", unmoved)
                + " of its .data directory. They are put in place here, but not by Pyodide's loadPackage, which moves only data. If the package needs them, build it with them inside its own directory.");
  }

  public Archive archive() {
    return archive;
  }

  /** The archive's name, without a directory. */
  public String fileName() {
    return archive.file().getFileName().toString();
  }

  boolean isPlatformWheel() {
    return wheel != null && !wheel.fileName().isPure();
  }

  /** Refuses an archive with a file that has no place, before anything is installed. */
  public void checkPaths() {
    archive.names().forEach(this::path);
  }

  private boolean isInDataDirectory(String entry) {
    int slash = entry.indexOf('/');
    return wheel != null
        && slash >= 0
        && entry.startsWith(".data", slash - 5)
        && ProjectNames.canonical(entry).startsWith(wheel.fileName().project() + "-");
  }

  /** The absolute path that an entry gets. */
  String path(String entry) {
    if (wheel == null || !isInDataDirectory(entry)) {
      return directory + "/" + entry;
    }
    String[] parts = entry.split("/", 3);
    return switch (parts.length == 3 ? parts[1] : "") {
      case "purelib", "platlib" -> directory + "/" + parts[2];
      case "data" -> "/" + parts[2];
      case "scripts" -> "/bin/" + parts[2];
      case "headers" ->
          "/include/python"
              + target.pythonSeries()
              + "/"
              + wheel.fileName().project()
              + "/"
              + parts[2];
      default ->
          throw archive.refusal(
              "has the entry \""
                  + entry
                  + "\", but a wheel's .data directory may hold only purelib, platlib, data, scripts and headers. Move the file and build the wheel again.");
    };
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
    if (wheel == null) {
      archive.visit(
          this::isUnchanged, (name, content) -> sink.accept(path(name), content.readAllBytes()));
      return;
    }
    String record = wheel.distInfo() + "/RECORD";
    Map<String, String> added = new LinkedHashMap<>();
    added.put(wheel.distInfo() + "/INSTALLER", INSTALLER + "\n");
    added.put(wheel.distInfo() + "/PYODIDE_SOURCE", source);
    Map<String, String> declared = declaredHashes(record);
    archive.visit(
        name -> !name.equals(record) && !added.containsKey(name) && isUnchanged(name),
        (name, content) -> {
          byte[] bytes = content.readAllBytes();
          sink.accept(path(name), bytes);
          String hash = declared.get(name);
          rows.append(row(path(name), (hash == null ? hash(bytes) : hash) + "," + bytes.length));
        });
    for (Map.Entry<String, String> file : added.entrySet()) {
      byte[] bytes = file.getValue().getBytes(UTF_8);
      sink.accept(path(file.getKey()), bytes);
      rows.append(row(path(file.getKey()), hash(bytes) + "," + bytes.length));
    }
    sink.accept(path(record), rows.append(row(path(record), ",")).toString().getBytes(UTF_8));
  }

  /**
   * The bytecode of a changed module counts as changed, since Python may load it without checking.
   */
  private boolean isUnchanged(String entry) {
    return changes.isEmpty()
        || !changes.containsKey(
            path(entry).replaceFirst("/__pycache__(/[^/.]+)\\.[^/]*pyc$", "$1.py"));
  }

  /** The hashes in the wheel's own RECORD, which save computing them. Quoted rows are left out. */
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
