package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.evo4j.support.Checkout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What Maven Central requires of a POM. */
class PublishedPomsTest {
    static Stream<String> modules() {
        return Stream.concat(
                Stream.of(".", "bom", "proto"),
                Stream.of(Checkout.root().resolve("sdk").toFile().list()).map(name -> "sdk/" + name));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void itHasWhatMavenCentralRequires(String module) throws Exception {
        assertThat(text(module, "name")).isNotBlank();
        assertThat(text(module, "description")).isNotBlank();

        String heir = text(module, "parent/artifactId").equals("evo4j-parent") ? "." : module;
        for (String inherited : List.of(
                "url",
                "licenses/license/name",
                "licenses/license/url",
                "developers/developer/name",
                "scm/url",
                "scm/connection")) {
            assertThat(text(heir, inherited)).as(inherited).isNotBlank();
        }
    }

    private static String text(String module, String path) throws Exception {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        "/project/" + path,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(Checkout.root()
                                        .resolve(module + "/pom.xml")
                                        .toFile()));
    }
}
