package org.evo4j.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.cli.Run;
import org.evo4j.contract.DataContract;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class JavaCommandTest {
    private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);

    @TempDir
    Path folder;

    private static String types(String... names) {
        return Stream.of(names)
                .map(name -> "\"" + name + "\":{\"type\":\"object\",\"additionalProperties\":false,"
                        + "\"properties\":{\"text\":{\"type\":\"string\",\"position\":0}}}")
                .collect(Collectors.joining(",", "{", "}"));
    }

    private Run generate(String contract) throws IOException {
        return generate(contract, "com.shop");
    }

    private Run generate(String contract, String javaPackage) throws IOException {
        Path file = Files.writeString(folder.resolve("contract.json"), contract);
        return Run.of("", "contract", "java", file, "--package", javaPackage, "--out", folder.resolve("out"));
    }

    private Path source(String name) {
        return folder.resolve("out/com/shop").resolve(name);
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(source(""))) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Test
    void printsALineForEachFile() throws IOException {
        Run run = generate(types("blog_post", "note")).exits(0);

        assertThat(run.column("file"))
                .containsExactly(
                        source("BlogPost.java").toString(), source("Note.java").toString());
        assertThat(run.column("status")).containsExactly("written", "written");
        assertThat(run.column("documentType")).containsExactly("blog_post", "note");
        assertThat(run.column("class")).containsExactly("com.shop.BlogPost", "com.shop.Note");
        assertThat(run.err()).isEmpty();
        assertThat(files()).containsExactly("BlogPost.java", "Note.java");
    }

    @Test
    void everyFormOfAContractGivesTheSameFiles() throws IOException {
        DataContract published = DataContract.fromJson(types("note")).toBuilder()
                .id(DataContract.deriveId(DataContract.UNASSIGNED, 1))
                .build();
        Bytes bytes = Bytes.of(published.toBytes());
        generate(types("note")).exits(0);

        for (String form :
                List.of(published.toJson(), bytes.toHex(), bytes.toBase64(), "{\"hex\":\"" + bytes.toHex() + "\"}")) {
            assertThat(generate(form).exits(0).column("status")).containsExactly("unchanged");
        }
    }

    @Test
    void aSecondRunTouchesOnlyWhatChanged() throws IOException {
        generate(types("edited", "gone", "kept")).exits(0);
        Files.setLastModifiedTime(source("Kept.java"), LONG_AGO);
        String original = Files.readString(source("Edited.java"));
        Files.writeString(source("Edited.java"), original + "// more\n");

        Run run = generate(types("edited", "kept", "later")).exits(0);

        assertThat(run.column("status")).containsExactly("removed", "written", "unchanged", "written");
        assertThat(files()).containsExactly("Edited.java", "Kept.java", "Later.java");
        assertThat(Files.getLastModifiedTime(source("Kept.java"))).isEqualTo(LONG_AGO);
        assertThat(source("Edited.java")).hasContent(original);
    }

    @Test
    void aTypeMayChangeOnlyTheCaseOfItsName() throws IOException {
        generate(types("blogpost")).exits(0);

        assertThat(generate(types("blogPost")).exits(0).column("status")).containsExactly("removed", "written");
        assertThat(files()).containsExactly("BlogPost.java");
    }

    @Test
    void removesNothingThatItDidNotWriteThere() throws IOException {
        generate(types("note")).exits(0);
        generate(types("note"), "com.shop.inner").exits(0);
        Files.copy(source("Note.java"), source("Copy.java"));
        Files.copy(source("Note.java"), source("Note.java.bak"));
        Files.write(source("Binary.java"), new byte[] {-1, -2});
        Files.createDirectory(source("Folder.java"));

        generate(types("post")).exits(0);

        assertThat(files())
                .containsExactly("Binary.java", "Copy.java", "Folder.java", "Note.java.bak", "Post.java", "inner");
        assertThat(source("inner/Note.java")).exists();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "links need a privilege there")
    void writesIntoALinkedFolderButNeverThroughALinkedFile() throws IOException {
        Path real = Files.createDirectory(folder.resolve("real"));
        Files.createSymbolicLink(
                Files.createDirectories(folder.resolve("out/com")).resolve("shop"), real);
        generate(types("note")).exits(0);
        Files.createSymbolicLink(source("Note.java"), Files.move(real.resolve("Note.java"), folder.resolve("Mine")));

        assertThat(generate(types("note")).exits(1).err()).contains("in the way");
        generate(types("post")).exits(0);
        assertThat(files()).containsExactly("Note.java", "Post.java");
    }

    @ParameterizedTest
    @CsvSource({"Post.java", "POST.java"})
    void changesNothingIfAnotherFileIsInTheWay(String name) throws IOException {
        generate(types("gone")).exits(0);
        Files.writeString(source(name), "class Mine {}");

        Run run = generate(types("first", "post")).exits(1);

        assertThat(run.err()).contains(source(name) + " is in the way", "move it");
        assertThat(run.out()).isEmpty();
        assertThat(files()).containsExactly("Gone.java", name);
        assertThat(source(name)).hasContent("class Mine {}");
    }

    @ParameterizedTest
    @CsvSource({
        "'', empty part",
        "com..shop, empty part",
        "com.shop., empty part",
        "com.my-shop, ASCII letters",
        "com.1shop, no digit",
        "com/shop, ASCII letters",
        "com.caf\u00e9, ASCII letters",
        "com.new, keyword",
        "com._, keyword",
        "java.shop, JDK"
    })
    void aBadPackageIsWrongUsage(String name, String cause) throws IOException {
        assertThat(generate(types("note"), name).exits(2).err()).contains("--package", cause, "com.example.shop");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{} | no document types",
                "{\"name\":\"my-app\"} | type 'name' has no properties",
                "{\"a\":{\"properties\":{\"b\":{\"type\":\"string\"},\"c\":{\"type\":\"string\"}}}} | no position",
                "{\"a\": | invalid JSON"
            })
    void aFileThatIsNoContractRemovesNothing(String text, String cause) throws IOException {
        generate(types("note")).exits(0);

        assertThat(generate(text).exits(1).err()).contains("contract.json", cause);
        assertThat(files()).containsExactly("Note.java");
    }

    @Test
    void aContractOfOnlyTokensHasNoRecords() throws IOException {
        Run run = generate("{\"tokens\":{\"0\":{\"conventions\":{}}}}").exits(0);

        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("only tokens");
    }

    @Test
    void noContractFileOfTheFieldIsTakenForABug() throws IOException {
        for (JsonNode row : Corpus.rows("field/contracts")) {
            if (!row.path("accepted").asBoolean(false)) {
                Run run = generate(row.get("json").toString());

                run.exits(run.err().contains("evo4j contract check") ? 1 : 0);
            }
        }
    }

    @Test
    void aFileInPlaceOfTheFolderIsAClearError() throws IOException {
        Files.writeString(folder.resolve("out"), "");

        assertThat(generate(types("note")).exits(1).err()).contains("cannot write to " + source(""), "--out");
        assertThat(generate(types("note"), "shop").exits(1).err()).contains("cannot write to", "--out");
    }

    @Test
    void soIsAFolderThatCannotBeWritten() throws IOException {
        Path out = Files.createDirectories(source(""));
        assumeFalse(!out.toFile().setWritable(false) || Files.isWritable(out), "this user can write everywhere");

        assertThat(generate(types("note")).exits(1).err()).contains("permission denied", "--out");
    }
}
