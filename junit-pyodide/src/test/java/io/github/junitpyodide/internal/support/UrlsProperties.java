package io.github.junitpyodide.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class UrlsProperties {
  @Provide
  Arbitrary<String> secrets() {
    return Arbitraries.strings()
        .withChars("aZ9%+=_-.~!$&@:/")
        .ofMaxLength(12)
        .map(middle -> "SECRET" + middle + "SECRET");
  }

  @Provide
  Arbitrary<String> places() {
    return Arbitraries.of(
        "https://user:%s@example.org/a.whl",
        "http://user:%s@[::1]:80/simple/",
        "https://example.org/a.whl?token=%s",
        "https://example.org/a.whl?%s#sha256=00",
        "https://user:%1$s@example.org/a.whl?x=1&sig=%1$s",
        "wheels/a.whl?token=%s");
  }

  @Property(seed = "1")
  void noSecretIsShownOrKept(@ForAll("secrets") String secret, @ForAll("places") String place) {
    String url = place.formatted(secret);
    String shown = Urls.redact("Cannot get (" + url + "), nor \"" + url + "\". Try again.");
    assertThat(shown)
        .doesNotContain("SECRET")
        .startsWith("Cannot get (")
        .endsWith("\". Try again.");
    assertThat(Urls.redact(shown)).isEqualTo(shown);
    assertThat(Urls.withoutSecrets(url)).doesNotContain("SECRET").doesNotContain("*");
  }

  @Example
  void hidesTokensWithoutAPasswordOrAHost() {
    assertThat(Urls.redact("https://SECRET@example.org/a")).isEqualTo("https://****@example.org/a");
    assertThat(Urls.redact("retries with url: /a.whl?sig=SECRET (refused)"))
        .isEqualTo("retries with url: /a.whl?**** (refused)");
    assertThat(Urls.redact("{'Authorization': 'Bearer SECRET'}"))
        .isEqualTo("{'Authorization': 'Bearer ****'}");
    assertThatThrownBy(() -> Urls.parse("https://user:SECRET@example.org/a|b?c=SECRET"))
        .hasMessageContaining("example.org")
        .hasMessageNotContaining("SECRET");
  }

  @Example
  void leavesOtherTextAlone() {
    for (String text :
        List.of(
            "Did you mean attrs? It has dist/a?.whl and a?c.",
            "http://localhost:8080/npm/@scope/a#sha256=00",
            "http://[::1]:80/a@1/b",
            "file:///C:/a@b/c.whl",
            "attrs @ https://example.org/a.whl")) {
      assertThat(Urls.redact(text)).isEqualTo(text);
    }
    assertThat(Urls.withoutSecrets("https://u:p@example.org/a.whl?raw=true&token=1#x"))
        .isEqualTo("https://example.org/a.whl?raw=true#x");
  }
}
