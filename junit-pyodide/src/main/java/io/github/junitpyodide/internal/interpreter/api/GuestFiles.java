package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideFiles;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.FileBatches;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.Request.ListFiles;
import io.github.junitpyodide.internal.interpreter.protocol.Request.ReadFile;
import io.github.junitpyodide.internal.interpreter.protocol.Request.WriteFiles;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.BinaryContent;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileListing;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileRefusal;
import io.github.junitpyodide.internal.support.FileNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Implements {@link PyodideFiles} with requests to the guest. */
record GuestFiles(Scope home) implements PyodideFiles {

  @Override
  public byte[] read(String path) {
    return ask(Call.of(new ReadFile(path)), path).result(BinaryContent.class).bytes();
  }

  @Override
  public void write(String path, byte[] content) {
    if (path.isEmpty() || path.endsWith("/")) {
      throw new IllegalArgumentException(
          "\"" + path + "\" is no file's path. End it with the file's name.");
    }
    ask(Call.of(new WriteFiles(List.of(path), List.of()), List.of(content)), path);
  }

  @Override
  public void copyIn(Path source, String target) {

    String place = target.isEmpty() ? "." : target;
    if (!Files.isDirectory(source) && (place.endsWith("/") || place.equals("."))) {
      place += "/" + source.getFileName();
    }
    FileCopy copy = new FileCopy(source, place);
    FileBatches files = new FileBatches(List.of(), call -> ask(call.copying(copy), target));
    try {
      files.addCopy(source, place);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot read " + source.toAbsolutePath() + " on the host: " + e, e);
    }
    files.flush();
  }

  @Override
  public void copyOut(String source, Path target) {
    Path root = target.toAbsolutePath().normalize();
    try {
      for (String entry :
          ask(Call.of(new ListFiles(source)), source).result(FileListing.class).entries()) {
        // A name with backslashes is a single name in the guest, but on Windows it is a path, which
        // could lead out of the target.
        Path copy = FileNames.resolve(root, "." + entry).normalize();
        if (!copy.startsWith(root)) {
          throw new FileSystemException(source + entry, null, "its name leads out of the target");
        }
        if (entry.endsWith("/")) {
          Files.createDirectories(copy);
        } else {
          Files.createDirectories(requireNonNull(copy.getParent()));
          Files.write(copy, read(source + entry));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + root + " on the host: " + e, e);
    }
  }

  private Done ask(Call call, String path) {
    Done reply = home.active().call(call);
    if (!(reply.result() instanceof FileRefusal refusal)) {
      return reply;
    }
    String errno = refusal.errno();
    if (errno.equals("ENOENT")) {
      throw new UncheckedIOException(
          "The guest has no file " + path, new NoSuchFileException(path));
    }
    String reason =
        Map.of("EISDIR", "it is a directory", "ENOTDIR", "a part of it is a file")
            .getOrDefault(errno, errno);
    throw new UncheckedIOException(
        "The guest cannot use " + path + ": " + reason, new FileSystemException(path, null, errno));
  }
}
