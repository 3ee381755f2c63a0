package org.pincer.driver;

import java.awt.Component;
import java.awt.Container;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.Window;
import java.io.File;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.AbstractButton;
import javax.swing.JDialog;
import javax.swing.JMenu;
import javax.swing.JMenuItem;
import javax.swing.JTabbedPane;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;

/** Finds and works what a user sees, from a thread other than the event thread. */
final class Screen {
    private static final long PATIENCE_SECONDS = 90;

    private Screen() {
    }

    static <T> T get(Callable<T> action) throws Exception {
        FutureTask<T> task = new FutureTask<>(action);
        SwingUtilities.invokeLater(task);
        return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    static void run(Runnable action) throws Exception {
        get(Executors.callable(action));
    }

    /** Waits until the probe gives something other than null or false. */
    static <T> T await(String what, Callable<T> probe) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (System.nanoTime() < deadline) {
            T found = get(probe);
            if (found != null && !Boolean.FALSE.equals(found)) {
                return found;
            }
            Thread.sleep(100);
        }
        throw new TimeoutException("never saw " + what);
    }

    private static Stream<Component> tree(Component root) {
        Component[] children = root instanceof JMenu ? ((JMenu) root).getMenuComponents()
                : root instanceof Container ? ((Container) root).getComponents() : new Component[0];
        return Stream.concat(Stream.of(root), Arrays.stream(children).flatMap(Screen::tree));
    }

    /** The components on the screen, and the items of menus. Call it on the event thread. */
    static <T> Stream<T> all(Component root, Class<T> type) {
        return tree(root).filter(part -> part.isShowing() || part instanceof JMenuItem)
                .filter(type::isInstance).map(type::cast);
    }

    static <T> T find(Component root, Class<T> type, Predicate<T> test) throws Exception {
        return await("a " + type.getSimpleName(), () -> all(root, type).filter(test).findFirst().orElse(null));
    }

    static JDialog dialog(String title) throws Exception {
        return await("the dialog " + title, () -> Arrays.stream(Window.getWindows())
                .flatMap(window -> all(window, JDialog.class))
                .filter(dialog -> dialog.getTitle().startsWith(title)).findFirst().orElse(null));
    }

    /** Presses a button or a menu item. It does not wait for the action, which may open a modal dialog. */
    static void press(Component root, String label) throws Exception {
        AbstractButton button = await("the button " + label, () -> all(root, AbstractButton.class)
                .filter(it -> it.isEnabled() && it.getText() != null && it.getText().startsWith(label))
                .findFirst().orElse(null));
        SwingUtilities.invokeLater(() -> button.doClick(0));
        run(() -> { });
    }

    static void close(JDialog dialog, String button) throws Exception {
        press(dialog, button);
        await("the end of " + dialog.getTitle(), () -> !dialog.isShowing());
    }

    static void selectTab(Component root, String title) throws Exception {
        JTabbedPane tabs = find(root, JTabbedPane.class, pane -> pane.indexOfTab(title) >= 0);
        run(() -> tabs.setSelectedIndex(tabs.indexOfTab(title)));
    }

    static void awaitText(Component root, String text) throws Exception {
        await("the text " + text, () -> all(root, JTextComponent.class).anyMatch(it -> it.getText().contains(text)));
    }

    static void photograph(File file) throws Exception {
        Robot robot = new Robot();
        robot.delay(300);
        run(() -> { });
        ImageIO.write(robot.createScreenCapture(new Rectangle(Toolkit.getDefaultToolkit().getScreenSize())),
                "png", file);
    }
}
