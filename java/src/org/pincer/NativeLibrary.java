package org.pincer;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.Set;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;

/** Finds and loads the native library, once. */
final class NativeLibrary {
    /** The system property that names a library to load in place of the jar's. */
    private static final String LIBRARY = "pincer.library";
    /** The system property that names where to extract the jar's library. */
    private static final String DIRECTORY = "pincer.tmpdir";

    private static final String PREFIX = "pincer-native-";
    private static final long STALE_MILLISECONDS = 60_000;

    private static volatile boolean loaded;

    private NativeLibrary() {
    }

    static void load() {
        if (!loaded) {
            loadOnce();
        }
    }

    private static synchronized void loadOnce() {
        if (loaded) {
            return;
        }
        String given = System.getProperty(LIBRARY);
        try {
            if (given != null) {
                System.load(new File(given).getAbsolutePath());
            } else {
                extractAndLoad(platform(System.getProperty("os.name"), System.getProperty("os.arch")));
            }
        } catch (IOException | UnsatisfiedLinkError e) {
            // Protégé shows only the message of the root cause, so this one has none.
            throw new OWLReasonerRuntimeException("Pincer could not load its native library: " + e + ". "
                    + (given != null ? "Check -D" + LIBRARY + "." : "If the temporary directory cannot hold programs,"
                    + " name another with -D" + DIRECTORY + "=DIRECTORY. If the library does not fit this system,"
                    + " build one: " + howToBuild()));
        }
        loaded = true;
    }

    private static String howToBuild() {
        return "install Rust and a JDK on this machine, run ./gradlew jar in Pincer's source tree,"
                + " and use the jar that it writes to build/libs.";
    }

    /** The folder in the jar. {@code build.gradle} names it in the same way. */
    static String platform(String systemName, String architectureName) {
        String system = systemName.toLowerCase(Locale.ROOT).replace(" ", "");
        String architecture = architectureName.toLowerCase(Locale.ROOT);
        return (system.startsWith("windows") ? "windows" : system.startsWith("mac") ? "macos" : system) + "-"
                + architecture.replace("amd64", "x86_64").replace("arm64", "aarch64");
    }

    static void extractAndLoad(String platform) throws IOException {
        String name = System.mapLibraryName("pincer_jni");
        try (InputStream content = NativeLibrary.class.getResourceAsStream("/native/" + platform + "/" + name)) {
            if (content == null) {
                throw new OWLReasonerRuntimeException(
                        "This Pincer jar has no native library for " + platform + ". To build one, " + howToBuild());
            }
            File directory = createDirectory();
            File file = new File(directory, name);
            try {
                copy(content, file);
                System.load(file.getPath());
            } finally {
                // Windows locks a library in use, so there each process cleans up after those that have ended.
                if (!delete(directory)) {
                    deleteStaleSiblings(directory);
                }
            }
        }
    }

    /**
     * A new directory that only this user can enter. Creation fails if the name is taken, so the name need not be
     * secret, and the secure random numbers of createTempDirectory take tens of milliseconds to start.
     */
    private static File createDirectory() throws IOException {
        Path parent = Paths.get(System.getProperty(DIRECTORY, System.getProperty("java.io.tmpdir"))).toAbsolutePath();
        Path path = parent.resolve(PREFIX + System.nanoTime());
        if (!parent.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return Files.createTempDirectory(parent, PREFIX).toFile();
        }
        try {
            Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
            return Files.createDirectory(path, PosixFilePermissions.asFileAttribute(ownerOnly)).toFile();
        } catch (FileAlreadyExistsException e) {
            return Files.createTempDirectory(parent, PREFIX).toFile();
        }
    }

    private static void copy(InputStream content, File file) throws IOException {
        try (OutputStream out = new FileOutputStream(file)) {
            byte[] buffer = new byte[1 << 17];
            for (int length = content.read(buffer); length >= 0; length = content.read(buffer)) {
                out.write(buffer, 0, length);
            }
        }
    }

    private static boolean delete(File directory) {
        return new File(directory, System.mapLibraryName("pincer_jni")).delete() & directory.delete();
    }

    private static void deleteStaleSiblings(File directory) {
        File[] siblings = directory.getParentFile().listFiles((parent, name) -> name.startsWith(PREFIX));
        for (File sibling : siblings == null ? new File[0] : siblings) {
            boolean isStale = System.currentTimeMillis() - sibling.lastModified() > STALE_MILLISECONDS;
            if (isStale && !Files.isSymbolicLink(sibling.toPath())) {
                delete(sibling);
            }
        }
    }
}
