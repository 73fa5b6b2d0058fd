package org.evo4j.cli.generator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.jspecify.annotations.NullMarked;

/** The records of some contracts, each in a package of its own, compiled in one run that allows no warning. */
final class Compiled implements AutoCloseable {
    private static final Identifier OWNER = DataContract.deriveId(DataContract.UNASSIGNED, 1);

    private final Map<String, DataContract> contracts;
    private final Map<List<String>, SourceFile> sources = new HashMap<>();
    private final URLClassLoader loader;

    /** Takes the contracts by package, and further files that use their records. */
    Compiled(Path folder, Map<String, DataContract> contracts, Path... users) throws IOException, URISyntaxException {
        this.contracts = contracts;
        List<Path> files = new ArrayList<>(List.of(users));
        contracts.forEach((name, contract) -> {
            JavaPackage target = new JavaPackage(name);
            List<SourceFile> generated = JavaGenerator.generate(contract, target);
            for (SourceFile source : generated) {
                assertThat(source.text()).matches("[ -~\n]*");
                sources.put(List.of(name, source.documentType()), source);
            }
            new PackageFolder(folder, target).update(generated).forEach(result -> files.add(result.file()));
        });
        Path classes = Files.createDirectory(folder.resolve("class-files"));
        compile(files, classes);
        loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, Compiled.class.getClassLoader());
    }

    private static void compile(List<Path> files, Path classes) throws IOException, URISyntaxException {
        List<String> options = List.of(
                "-Xlint:all",
                // At the private level, JDK 17 misses a comment on the field of every record component.
                "-Xdoclint:all/package",
                "-proc:none",
                "-cp",
                home(Document.class) + File.pathSeparator + home(NullMarked.class),
                "-d",
                classes.toString());
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter messages = new StringWriter();
        try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, US_ASCII)) {
            boolean compiled = compiler.getTask(
                            messages, manager, null, options, null, manager.getJavaFileObjectsFromPaths(files))
                    .call();
            assertThat(messages.toString()).isEmpty();
            assertThat(compiled).isTrue();
        }
    }

    private static Path home(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    String source(String contract, String type) {
        return sources.get(List.of(contract, type)).text();
    }

    Class<?> load(String name) throws ClassNotFoundException {
        return loader.loadClass(name);
    }

    Class<? extends Record> record(String contract, String type) throws ClassNotFoundException {
        return load(contract + "." + sources.get(List.of(contract, type)).className())
                .asSubclass(Record.class);
    }

    /** Round-trips a full and a sparse document of each type. */
    void assertRoundTrips(String contract) throws ReflectiveOperationException {
        for (DocumentType type : contracts.get(contract).documentTypes()) {
            assertThat(record(contract, type.name()).getField("TYPE_NAME").get(null))
                    .isEqualTo(type.name());
            assertRoundTrip(contract, stored(type.newDocument(OWNER, SampleValues.full(type))));
            assertRoundTrip(contract, stored(type.newDocument(OWNER, SampleValues.sparse(type))));
        }
    }

    void assertRoundTrip(String contract, Document document) throws ReflectiveOperationException {
        Class<? extends Record> type = record(contract, document.type().name());
        Record record = document.as(type);
        Document again = stored(document.type().newDocument(OWNER, record));
        Object builder = type.getMethod("toBuilder").invoke(record);

        assertThat(again.properties()).as(type.getName()).isEqualTo(document.properties());
        assertThat(again.as(type)).isEqualTo(record).hasSameHashCodeAs(record).hasToString(record.toString());
        assertThat(builder.getClass().getMethod("build").invoke(builder)).isEqualTo(record);
    }

    private static Document stored(Document document) {
        return Document.fromBytes(
                document.type(), document.toBuilder().id(OWNER).build().toBytes());
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }
}
