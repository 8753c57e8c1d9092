package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.protocol.Request.SetLinksAndModes;
import io.github.junitpyodide.internal.interpreter.protocol.Request.WriteFilePart;
import io.github.junitpyodide.internal.interpreter.protocol.Request.WriteFiles;
import io.github.junitpyodide.internal.support.FileNames;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes many files into the guest, in requests of a bounded size. */
public final class FileBatches {
  private static final int BATCH_BYTES = 16 << 20;

  private final List<String> packages;
  private final Consumer<Call> guest;
  private List<String> paths = new ArrayList<>();
  private List<byte[]> contents = new ArrayList<>();
  private Map<String, String> links = new LinkedHashMap<>();
  private List<String> executables = new ArrayList<>();
  private long size;

  /**
   * Makes a writer whose calls go to {@code guest}.
   *
   * @param packages the names of the packages that the files belong to
   */
  public FileBatches(List<String> packages, Consumer<Call> guest) {
    this.packages = packages;
    this.guest = guest;
  }

  /** Adds a file, or a directory if the path ends with a slash. */
  public void add(String path, byte[] content) {
    paths.add(path);
    contents.add(content);
    size += content.length;
    if (size > BATCH_BYTES) {
      flush();
    }
  }

  /**
   * Adds a file or directory of the host. A symbolic link that points outside the directory is
   * replaced by a copy of its target. Bytecode that the host's Python has left is skipped.
   */
  public void addCopy(Path source, String target) throws IOException {
    addCopy(source.toRealPath(), target, Map.of());
  }

  /**
   * Adds a file or directory. {@code around} maps the enclosing directories that are being copied
   * to their paths in the guest.
   */
  private void addCopy(Path source, String target, Map<Path, String> around) throws IOException {
    Map<Path, String> copied = new LinkedHashMap<>(around);
    copied.put(source, target);
    try (Stream<Path> tree = Files.walk(source)) {
      for (Path path : tree.toList()) {
        String inside = FileNames.below(source, path);
        String guestPath = inside.isEmpty() ? target : target + "/" + inside;
        if (("/" + inside + "/").contains("/__pycache__/")) {
          continue;
        }
        if (Files.isSymbolicLink(path)) {
          addLink(path, guestPath, copied);
        } else if (Files.isDirectory(path)) {
          add(guestPath + "/", new byte[0]);
        } else if (Files.isRegularFile(path)) {
          addFile(path, guestPath);
          if (isExecutable(path)) {
            executables.add(guestPath);
          }
        }
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void addLink(Path link, String guestPath, Map<Path, String> copied) throws IOException {
    String text = FileNames.linkText(Files.readSymbolicLink(link));
    if (!Files.exists(link)) {
      links.put(guestPath, text);
      return;
    }
    Path real = link.toRealPath();
    for (Map.Entry<Path, String> copy : copied.entrySet()) {
      if (real.startsWith(copy.getKey())) {
        boolean onlyDescends = !text.startsWith("/") && !("/" + text + "/").contains("/../");
        int depth = guestPath.substring(copy.getValue().length()).split("/", -1).length - 2;
        String fromTop = FileNames.below(copy.getKey(), real);
        links.put(
            guestPath,
            onlyDescends ? text : "../".repeat(depth) + (fromTop.isEmpty() ? "." : fromTop));
        return;
      }
    }
    addCopy(real, guestPath, copied);
  }

  private static boolean isExecutable(Path file) throws IOException {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
  }

  private void addFile(Path source, String target) throws IOException {
    long fileSize = Files.size(source);
    if (fileSize <= BATCH_BYTES) {
      add(target, Files.readAllBytes(source));
      return;
    }
    flush();
    try (DataInputStream in = new DataInputStream(Files.newInputStream(source))) {
      for (long offset = 0; offset < fileSize; offset += BATCH_BYTES) {
        byte[] part = new byte[(int) Math.min(BATCH_BYTES, fileSize - offset)];
        in.readFully(part);
        guest.accept(Call.of(new WriteFilePart(target, offset, fileSize), List.of(part)));
      }
    }
  }

  /** Sends what has been added. */
  public void flush() {
    if (!paths.isEmpty()) {
      Call call = Call.of(new WriteFiles(paths, packages), contents);
      paths = new ArrayList<>();
      contents = new ArrayList<>();
      size = 0;
      guest.accept(call);
    }
    if (!links.isEmpty() || !executables.isEmpty()) {
      Call call = Call.of(new SetLinksAndModes(links, executables));
      links = new LinkedHashMap<>();
      executables = new ArrayList<>();
      guest.accept(call);
    }
  }
}
