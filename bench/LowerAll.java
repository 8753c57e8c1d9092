import io.github.junitpyodide.internal.formats.wasm.lowering.ExceptionLowering;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Lowers wasm modules into a directory, and names each by the SHA-256 of the original. The first
 * argument is that directory, and the others are the modules' files.
 */
public final class LowerAll {
  public static void main(String[] args) throws IOException {
    Path directory = Files.createDirectories(Path.of(args[0]));
    for (int index = 1; index < args.length; index++) {
      byte[] module = Files.readAllBytes(Path.of(args[index]));
      Optional<byte[]> lowered = ExceptionLowering.lower(module);
      if (lowered.isPresent()) {
        Files.write(directory.resolve(Hashes.sha256(module)), lowered.get());
      }
    }
  }
}
