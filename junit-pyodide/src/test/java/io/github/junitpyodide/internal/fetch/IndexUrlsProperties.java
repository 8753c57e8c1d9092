package io.github.junitpyodide.internal.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.support.Urls;
import java.net.URI;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.StringLength;

class IndexUrlsProperties {
  @Property(seed = "1", tries = 200)
  void anyPasswordArrivesUnchangedAndIsHidden(
      @ForAll @StringLength(min = 1, max = 30) @CharRange(from = ' ', to = 'ÿ') String password) {
    String index = IndexUrls.withLogin("https://example.org/simple", "me", password);
    String file = IndexUrls.withLoginOf(List.of(index), "https://EXAMPLE.org:443/a.whl");
    assertThat(URI.create(file).getUserInfo()).isEqualTo("me:" + password);
    assertThat(Urls.redact(file)).isEqualTo("https://****@EXAMPLE.org:443/a.whl");
    assertThat(Urls.origin(index)).isEqualTo("https://example.org");
  }

  @Example
  void credentialsGoOnlyToTheirOwnServer() {
    List<String> indexes =
        List.of("https://one:1@example.org/one/simple", "https://two:2@example.org/two/simple");
    assertThat(IndexUrls.withLoginOf(indexes, "https://example.org/two/files/a.whl"))
        .isEqualTo("https://two:2@example.org/two/files/a.whl");
    for (String elsewhere :
        List.of(
            "http://example.org/one/a.whl",
            "https://example.org:444/one/a.whl",
            "https://example.org.example/one/a.whl",
            "https://own@example.org/one/a.whl")) {
      assertThat(IndexUrls.withLoginOf(indexes, elsewhere)).isEqualTo(elsewhere);
    }
  }
}
