package org.evo4j.cli.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.evo4j.Evo4jException;
import org.evo4j.cli.terminal.UsageException;

/** A new file that only its owner can read. It never replaces a file or follows a link. */
final class SecretFile {
    private static final Set<PosixFilePermission> OWNER_ONLY = Set.of(OWNER_READ, OWNER_WRITE);

    private SecretFile() {}

    /** Returns once the text is on the disk. */
    static void create(Path file, String text) {
        FileChannel channel = open(file);
        try (channel) {
            ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(UTF_8));
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(true);
        } catch (IOException e) {
            String rest = file.toFile().delete() ? "" : ", which is incomplete";
            throw new UncheckedIOException("cannot write " + file + rest, e);
        }
        try (FileChannel folder = FileChannel.open(file.toAbsolutePath().resolveSibling("."), READ)) {
            folder.force(true);
        } catch (IOException unsupported) {
            // Windows and some network file systems cannot flush a folder.
        }
    }

    /** False on Windows, and where a file system such as FAT ignores the mode. */
    static boolean isPrivate(Path file) {
        try {
            return OWNER_ONLY.containsAll(Files.getPosixFilePermissions(file));
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    private static FileChannel open(Path file) {
        try {
            return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                    ? FileChannel.open(
                            file, Set.of(CREATE_NEW, WRITE), PosixFilePermissions.asFileAttribute(OWNER_ONLY))
                    : FileChannel.open(file, CREATE_NEW, WRITE);
        } catch (FileAlreadyExistsException e) {
            throw new Evo4jException(file + " already exists, and may hold the words of a wallet; name a new file", e);
        } catch (NoSuchFileException e) {
            throw new UsageException("cannot create " + file + ": its folder does not exist");
        } catch (AccessDeniedException e) {
            throw new Evo4jException("cannot create " + file + ": permission denied", e);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot create " + file, e);
        }
    }
}
