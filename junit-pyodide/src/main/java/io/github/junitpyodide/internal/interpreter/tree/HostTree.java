package io.github.junitpyodide.internal.interpreter.tree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ListDirectory;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ReadHostFile;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.DirectoryEntries;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FailWithErrno;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FileBytes;
import io.github.junitpyodide.internal.interpreter.protocol.TreeEntry;
import io.github.junitpyodide.internal.interpreter.protocol.TreeEntry.FileType;
import io.github.junitpyodide.internal.support.FileNames;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * The files of the host that one guest may read: a root directory, the targets of its links, and
 * the paths that the user has named. The guest asks for files only by the ids that it was given, so
 * it cannot name any other path.
 */
public final class HostTree {
  /** The most bytes of a file that one answer may hold. */
  private static final int LONGEST_READ = 16 << 20;

  /** The guest's own directories, with which the host's must not merge. */
  private static final Pattern RESERVED =
      Pattern.compile("(?s)/|/(lib|dev|proc|junit-pyodide)(/.*)?");

  private final Path root;
  private final BiConsumer<Path, String> onShown;
  private final List<Path> shown = new ArrayList<>();

  /** The outputs that the user has named, by their paths in the guest. */
  private final Map<String, Path> outputs = new HashMap<>();

  /** The real path of each entry that the guest was given. An entry's id is its index. */
  private final List<Path> known = new ArrayList<>();

  /**
   * Makes a tree of which nothing is shown yet.
   *
   * @param root the real path of the root directory
   * @param onShown is called with each path that is shown, and with the guest's path for it
   */
  public HostTree(Path root, BiConsumer<Path, String> onShown) {
    this.root = root;
    this.onShown = onShown;
  }

  public Path root() {
    return root;
  }

  /**
   * Returns the guest's path for a real path on the host. The two are the same, unless that would
   * collide with one of the guest's own directories. In that case the path moves below {@code
   * /host}.
   */
  public String guestPath(Path real) {
    String path = FileNames.slashed(real);
    boolean moves =
        RESERVED.matcher(real.startsWith(root) ? FileNames.slashed(root) : path).matches();
    return moves ? "/host" + (path.equals("/") ? "" : path) : path;
  }

  /**
   * Allows the guest to read a path and everything below it. Returns the entry that the guest must
   * mount, or empty if the path is already visible or cannot be shown.
   */
  public Optional<TreeEntry> show(Path path) {
    try {
      Path real = path.toRealPath();
      if (shown.stream().anyMatch(above -> contains(above, real))) {
        return Optional.empty();
      }
      Optional<TreeEntry> entry = entry(real, guestPath(real), new ArrayList<>());
      if (entry.isPresent()) {
        shown.add(real);
        onShown.accept(real, guestPath(real));
      }
      return entry;
    } catch (IOException e) {
      // A path that the host cannot read is simply missing in the guest.
      return Optional.empty();
    }
  }

  /** Lets the guest write a file or directory, wherever it is. */
  void allowOutput(Path path) {
    outputs.put(guestPath(path), path);
  }

  /**
   * Returns the host's path for an output file. The result is empty unless the user has named the
   * output, or it lies in the tree once links are resolved.
   */
  Optional<Path> outputAt(String guestPath) throws IOException {
    String path = SlashPaths.normal(guestPath);
    for (Map.Entry<String, Path> named : outputs.entrySet()) {
      Optional<Path> file = below(named.getKey(), named.getValue(), path);
      if (file.isPresent()) {
        return file;
      }
    }
    Optional<Path> file = below(guestPath(root), root, path);
    Path existing = file.orElse(null);
    while (existing != null && !Files.exists(existing, NOFOLLOW_LINKS)) {
      existing = existing.getParent();
    }
    boolean inside =
        existing != null && Files.exists(existing) && existing.toRealPath().startsWith(root);
    return inside ? file : Optional.empty();
  }

  private static Optional<Path> below(String inGuest, Path onHost, String path) {
    if (!(path + "/").startsWith(inGuest + "/")) {
      return Optional.empty();
    }
    // A name with backslashes is a single name in the guest, but on Windows it is a path, which
    // could lead out of the directory.
    return Optional.of(
            FileNames.resolve(onHost, "." + path.substring(inGuest.length())).normalize())
        .filter(file -> file.startsWith(onHost));
  }

  /**
   * Returns whether a path lies below a directory both on the host and in the guest. The two can
   * differ, because the host's {@code /} moves to {@code /host} while most paths below it stay in
   * place.
   */
  private boolean contains(Path above, Path path) {
    return path.startsWith(above) && (guestPath(path) + "/").startsWith(guestPath(above) + "/");
  }

  private boolean isShown(Path path) {
    return shown.stream().anyMatch(path::startsWith);
  }

  /** Lists a directory, without the bytecode that the host's Python has left. */
  public HostAnswer list(ListDirectory question) {
    List<TreeEntry> entries = new ArrayList<>();
    List<TreeEntry> mounts = new ArrayList<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(pathOf(question.id()))) {
      for (Path child : children) {
        String name = FileNames.name(child);
        try {
          if (!name.equals("__pycache__")) {
            entry(child, name, mounts).ifPresent(entries::add);
          }
        } catch (NoSuchFileException e) {
          // The file was deleted while the directory was being listed.
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      return failure(e);
    }
    entries.sort(Comparator.comparing(TreeEntry::name));
    return new DirectoryEntries(entries, mounts);
  }

  /** Reads a part of a file. The answer is shorter than requested only at the end of the file. */
  public HostAnswer read(ReadHostFile question) {
    if (question.offset() < 0 || question.length() < 0 || question.length() > LONGEST_READ) {
      return new FailWithErrno("EINVAL");
    }
    try (SeekableByteChannel file =
        Files.newByteChannel(pathOf(question.id()), StandardOpenOption.READ, NOFOLLOW_LINKS)) {
      file.position(question.offset());
      int length = (int) Math.max(0, Math.min(question.length(), file.size() - question.offset()));
      return new FileBytes(List.of(Channels.newInputStream(file).readNBytes(length)));
    } catch (IOException e) {
      return failure(e);
    }
  }

  private Path pathOf(int id) throws IOException {
    // A link may have replaced a part of the path since it was listed.
    if (id < 0 || id >= known.size() || !isShown(known.get(id).toRealPath())) {
      throw new AccessDeniedException("entry " + id);
    }
    return known.get(id);
  }

  private static HostAnswer failure(Exception error) {
    return new FailWithErrno(
        error instanceof NoSuchFileException
            ? "ENOENT"
            : error instanceof AccessDeniedException ? "EACCES" : "EIO");
  }

  /**
   * Describes a path for the guest. If the path is a link that leads out of the tree, its target is
   * added to {@code mounts}.
   */
  private Optional<TreeEntry> entry(Path path, String name, List<TreeEntry> mounts)
      throws IOException {
    BasicFileAttributes attributes =
        path.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS)
            : Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    long modified = attributes.lastModifiedTime().toMillis();
    // Java reports a Windows junction as both a directory and "other".
    if (attributes.isSymbolicLink() || (attributes.isDirectory() && attributes.isOther())) {
      String target = linkTarget(path, attributes.isSymbolicLink());
      show(path).ifPresent(mounts::add);
      return Optional.of(new TreeEntry(name, FileType.LINK, -1, 0777, 0, modified, target));
    } else if (attributes.isOther()) {
      return Optional.empty();
    }
    known.add(path);
    FileType kind = attributes.isDirectory() ? FileType.DIRECTORY : FileType.FILE;
    int mode = mode(attributes);
    return Optional.of(
        new TreeEntry(name, kind, known.size() - 1, mode, attributes.size(), modified, ""));
  }

  /**
   * Returns the target that a link gets in the guest. This is the link's own text if that leads to
   * the same file in the guest, and otherwise the guest's absolute path of that file.
   */
  private String linkTarget(Path link, boolean hasText) throws IOException {
    if (!hasText) {
      return guestPath(Files.exists(link) ? link.toRealPath() : link);
    }
    Path target = Files.readSymbolicLink(link);
    String text = FileNames.linkText(target);
    if (!Files.isDirectory(link) && !Files.isRegularFile(link)) {
      return text;
    }
    Path real = link.toRealPath();
    Path spelled = link.resolveSibling(target).normalize();
    String inGuest = text.startsWith("/") ? text : guestPath(link) + "/../" + text;
    boolean textIsValid =
        (spelled.equals(real) || spelled.startsWith(root))
            && SlashPaths.normal(inGuest).equals(guestPath(spelled));
    return textIsValid ? text : guestPath(real);
  }

  private static int mode(BasicFileAttributes attributes) {
    if (!(attributes instanceof PosixFileAttributes posix)) {
      return attributes.isDirectory() ? 0755 : 0644;
    }
    int mode = 0;
    for (PosixFilePermission permission : posix.permissions()) {
      mode |=
          switch (permission) {
            case OWNER_READ -> 0400;
            case OWNER_WRITE -> 0200;
            case OWNER_EXECUTE -> 0100;
            case GROUP_READ -> 040;
            case GROUP_WRITE -> 020;
            case GROUP_EXECUTE -> 010;
            case OTHERS_READ -> 4;
            case OTHERS_WRITE -> 2;
            case OTHERS_EXECUTE -> 1;
          };
    }
    return mode;
  }
}
