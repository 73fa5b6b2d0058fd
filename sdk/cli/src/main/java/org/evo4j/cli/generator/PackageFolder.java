package org.evo4j.cli.generator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;

/** The folder of a package, in which only the files that the generator wrote are ever changed or removed. */
public final class PackageFolder {
    private static final String SUFFIX = ".java";

    /** What became of a file. */
    public enum Status {
        WRITTEN,
        UNCHANGED,
        REMOVED
    }

    /** One file after an update. A removed one has no source. */
    public record Result(Path file, Status status, Optional<SourceFile> source) {}

    private final JavaPackage target;
    private final Path folder;

    public PackageFolder(Path root, JavaPackage target) {
        this.target = target;
        this.folder = target.parts().stream().map(Path::of).reduce(root, Path::resolve);
    }

    /** Makes these the generated files of the package. If someone else's file is in the way, nothing is changed. */
    public List<Result> update(List<SourceFile> sources) {
        Set<String> names = sources.stream().map(PackageFolder::fileName).collect(Collectors.toSet());
        try {
            // Some builds of JDK 17 refuse a link to a folder here.
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            List<Result> results = new ArrayList<>();
            // Removal comes first: where case is ignored, an old Ab.java is the same file as a new AB.java.
            for (Path file : generatedFiles(names)) {
                if (!names.contains(file.getFileName().toString())) {
                    Files.delete(file);
                    results.add(new Result(file, Status.REMOVED, Optional.empty()));
                }
            }
            for (SourceFile source : sources) {
                Path file = folder.resolve(fileName(source));
                results.add(new Result(file, write(file, source.text().getBytes(US_ASCII)), Optional.of(source)));
            }
            return results;
        } catch (IOException e) {
            throw new Evo4jException(
                    "cannot write to " + folder + ": " + cause(e) + "; give --out a folder that you can write to", e);
        }
    }

    /** Lists the generator's files, and throws if another has a name that is needed, on any file system. */
    private List<Path> generatedFiles(Set<String> needed) throws IOException {
        Set<String> neededInAnyCase = needed.stream().map(PackageFolder::lower).collect(Collectors.toSet());
        List<Path> generated = new ArrayList<>();
        try (Stream<Path> listing = Files.list(folder)) {
            for (Path file : listing.sorted().toList()) {
                if (isGenerated(file)) {
                    generated.add(file);
                } else if (neededInAnyCase.contains(lower(file.getFileName().toString()))) {
                    throw new Evo4jException(file + " is in the way and was not generated, so nothing was changed;"
                            + " move it, or give another --package or --out");
                }
            }
        }
        return generated;
    }

    private boolean isGenerated(Path file) throws IOException {
        String name = file.getFileName().toString();
        if (!name.endsWith(SUFFIX) || !Files.isRegularFile(file, NOFOLLOW_LINKS) || !Files.isReadable(file)) {
            return false;
        }
        String className = name.substring(0, name.length() - SUFFIX.length());
        byte[] mark = ("// " + JavaGenerator.mark(target, className)).getBytes(US_ASCII);
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(mark.length), mark);
        }
    }

    private Status write(Path file, byte[] content) throws IOException {
        if (Files.exists(file) && Arrays.equals(Files.readAllBytes(file), content)) {
            return Status.UNCHANGED;
        }
        // A file that a full disk cut short could lose its mark, and would then be in the way of every later run.
        Path partial = folder.resolve("." + UUID.randomUUID() + ".tmp");
        try {
            Files.write(partial, content, StandardOpenOption.CREATE_NEW);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        return Status.WRITTEN;
    }

    /** The messages of these two hold only a path. */
    private static String cause(IOException e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return e instanceof FileAlreadyExistsException existing
                ? existing.getFile() + " is not a folder"
                : String.valueOf(e.getMessage());
    }

    private static String fileName(SourceFile source) {
        return source.className() + SUFFIX;
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
