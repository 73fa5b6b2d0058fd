package org.evo4j.system.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.cli.Main;
import org.evo4j.support.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README and the pages in docs. */
class ManualTest {
    @TempDir
    Path folder;

    @Test
    void everyJavaBlockCompiles() throws Exception {
        List<Page> pages = pages();
        generateTheShopsRecords();

        assertThat(pages).anyMatch(page -> !page.javaBlocks().isEmpty());
        assertThat(String.join("\n", Snippets.errors(pages, folder))).isEmpty();
    }

    @Test
    void everyLinkResolves() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Page page : pages()) {
            broken.addAll(page.brokenLinks());
        }
        assertThat(broken).isEmpty();
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        assertThat(Files.readString(Checkout.root().resolve("README.md")))
                .contains(docs().stream()
                        .map(file -> "(docs/" + file.getFileName() + ")")
                        .toList());
    }

    @Test
    void aMissingImportAndAnUnknownMethodAreNamedByPageAndLine() throws IOException {
        Page page = page("""
                ```java
                import org.evo4j.outbox.Write;

                outbox.submit("sound", Write.create(note));
                outbox.enqueue("renamed", Write.create(note));
                ```

                ```java
                Outbox mine = outbox;
                ```

                ```java
                public class Whole {
                    Object notSupplied = client;
                }
                ```
                """);

        assertThat(Snippets.errors(List.of(page), folder))
                .satisfiesExactlyInAnyOrder(
                        error -> assertThat(error).startsWith("page.md:5: ").contains("method enqueue"),
                        error -> assertThat(error).startsWith("page.md:9: ").contains("class Outbox"),
                        error -> assertThat(error).startsWith("page.md:14: ").contains("variable client"));
    }

    @Test
    void aMissingFileAndAMissingHeadingAreNamedByPageAndLine() throws IOException {
        Page page = page("""
                # The `first` part, again
                [Sound](page.md#the-first-part-again) and [gone](other.md).
                ```sh
                # comment
                ```
                [No heading](#comment)
                """);

        assertThat(page.brokenLinks()).containsExactly("page.md:2: other.md", "page.md:6: #comment");
    }

    private Page page(String text) throws IOException {
        return Page.read(Files.writeString(folder.resolve("page.md"), text));
    }

    /** Runs the command that docs/documents.md shows, so that its snippet meets real generated code. */
    private void generateTheShopsRecords() throws IOException, InterruptedException, URISyntaxException {
        Process command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "contract",
                        "java",
                        Path.of(ManualTest.class.getResource("shop.json").toURI())
                                .toString(),
                        "--package",
                        "com.example.shop",
                        "--out",
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(command.getInputStream().readAllBytes(), UTF_8);
        assertThat(command.waitFor()).as(output).isZero();
    }

    private static List<Page> pages() throws IOException {
        List<Page> pages = new ArrayList<>();
        pages.add(Page.read(Checkout.root().resolve("README.md")));
        for (Path file : docs()) {
            pages.add(Page.read(file));
        }
        return pages;
    }

    private static List<Path> docs() throws IOException {
        try (Stream<Path> files = Files.list(Checkout.root().resolve("docs"))) {
            return files.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }
}
