package io.github.junitpyodide.internal.interpreter.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadAheadTest {
  private final Map<String, byte[]> cache = new HashMap<>();

  @TempDir Path directory;

  private final Map<String, String> followers = new HashMap<>();

  private static String newKey() {
    return UUID.randomUUID().toString().replace("-", "");
  }

  private List<String> modules(int count, int bytesOfEach) {
    List<String> keys = Stream.generate(ReadAheadTest::newKey).limit(count).toList();
    keys.forEach(key -> cache.put(key, new byte[bytesOfEach]));
    return keys;
  }

  private ReadAhead newGuest() {
    return new ReadAhead(
        key -> Optional.ofNullable(cache.get(key)),
        new ImportOrder(new DerivedFiles(directory, new Progress()), followers, directory));
  }

  /** Returns the keys that a new guest has to ask for when it imports the given modules. */
  private List<String> questions(List<String> imports) {
    ReadAhead guest = newGuest();
    Set<String> atHand = new HashSet<>();
    List<String> asked = new ArrayList<>();
    for (String key : imports) {
      if (!atHand.contains(key)) {
        asked.add(key);
        Map<String, byte[]> answer = guest.answer(key);
        answer.forEach((each, code) -> assertThat(code).isSameAs(cache.get(each)));
        atHand.addAll(answer.keySet());
      }
      assertThat(atHand.remove(key)).isEqualTo(cache.containsKey(key));
    }
    return asked;
  }

  @Test
  void aLaterGuestAsksOnceForABatch() {
    List<String> keys = modules(ReadAhead.MOST_AT_ONCE + 5, 10);
    assertThat(questions(keys)).isEqualTo(keys);
    assertThat(questions(keys)).containsExactly(keys.get(0), keys.get(ReadAhead.MOST_AT_ONCE));
  }

  @Test
  void theOrderIsKeptForLaterRunsOnceTheCodeIsCached() {
    List<String> keys = modules(3, 10);
    cache.remove(keys.get(2));
    questions(keys);
    assertThat(directory.resolve(keys.get(0) + ".next")).hasContent(keys.get(1));
    assertThat(directory.resolve(keys.get(1) + ".next")).doesNotExist();
  }

  @Test
  void anEarlierRunsOrderIsUsedUnlessItIsDamaged() throws IOException {
    List<String> keys = modules(3, 10);
    Files.writeString(directory.resolve(keys.get(0) + ".next"), keys.get(1));
    Files.writeString(directory.resolve(keys.get(1) + ".next"), "../" + keys.get(2));
    cache.put("../" + keys.get(2), new byte[1]);
    assertThat(newGuest().answer(keys.get(0))).containsOnlyKeys(keys.subList(0, 2));
  }

  @Test
  void aModuleThatHasLeftTheCacheIsAskedFor() {
    List<String> keys = modules(4, 10);
    questions(keys);
    cache.remove(keys.get(2));
    assertThat(questions(keys)).containsExactly(keys.get(0), keys.get(2));
  }

  @Test
  void aModuleThatIsImportedAgainIsServedAgain() {
    List<String> keys = modules(2, 10);
    List<String> twice = Stream.concat(keys.stream(), keys.stream()).toList();
    questions(twice);
    assertThat(questions(twice)).containsExactly(keys.get(0), keys.get(0), keys.get(1));
  }

  @Test
  void wrongGuessesTakeBoundedMemory() {
    List<String> keys = modules(6, ReadAhead.MOST_BYTES_FOR_A_GUEST / 2);
    questions(keys);
    ReadAhead guest = newGuest();
    assertThat(guest.answer(keys.get(0)).keySet()).containsExactlyElementsOf(keys.subList(0, 3));
    assertThat(guest.answer(keys.get(4)).keySet()).containsExactly(keys.get(4));
  }
}
