package io.github.junitpyodide.internal.interpreter.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DerivedFilesTest {

  @Test
  void theOldestFilesGoFirst(@TempDir Path directory) throws IOException {
    for (int age = 1; age <= 4; age++) {
      Files.setLastModifiedTime(
          Files.write(directory.resolve("age" + age), new byte[100]),
          FileTime.fromMillis(1_000_000 - age * 10_000L));
    }
    DerivedFiles.prune(directory, 250);
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("age1", "age2");
  }
}
