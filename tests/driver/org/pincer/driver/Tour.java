package org.pincer.driver;

import static org.pincer.driver.Screen.all;
import static org.pincer.driver.Screen.await;
import static org.pincer.driver.Screen.awaitText;
import static org.pincer.driver.Screen.close;
import static org.pincer.driver.Screen.dialog;
import static org.pincer.driver.Screen.find;
import static org.pincer.driver.Screen.press;
import static org.pincer.driver.Screen.run;
import static org.pincer.driver.Screen.selectTab;

import java.awt.Component;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Toolkit;
import java.awt.Window;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JMenu;
import javax.swing.JSpinner;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.JTree;
import javax.swing.SwingUtilities;
import org.protege.editor.core.ui.view.View;
import org.protege.editor.core.ui.view.ViewMode;
import org.protege.editor.core.ui.workspace.Workspace;
import org.protege.editor.owl.model.OWLEditorKitHook;
import org.protege.editor.owl.model.OWLModelManager;
import org.protege.editor.owl.model.inference.ReasonerStatus;
import org.protege.editor.owl.ui.clsdescriptioneditor.ExpressionEditor;
import org.protege.editor.owl.ui.frame.OWLFrameSectionRow;
import org.protege.editor.owl.ui.tree.OWLObjectTree;
import org.protege.editor.owl.ui.tree.OWLObjectTreeNode;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.RemoveAxiom;

/** A plugin that uses Pincer as a person would, on crabs.ofn, and then ends Protégé with 0 if all went well. */
public final class Tour extends OWLEditorKitHook {
    private static final String NAMESPACE = "http://example.org/crabs#";

    /** One part of the tour. */
    private interface Step {
        void take() throws Exception;
    }

    private final File reports = new File(System.getProperty("protege.reports"));
    private OWLModelManager manager;
    private OWLDataFactory factory;
    private Window window;

    @Override
    public void initialise() {
        manager = getEditorKit().getModelManager();
        factory = manager.getOWLDataFactory();
        new Thread(() -> {
            boolean passed = step("start", this::start) && step("classes", this::classes)
                    && step("explanation", this::explanation) && step("why-not", this::whyNot)
                    && step("properties", this::properties)
                    && step("individuals", this::individuals) && step("query", this::query)
                    && step("synchronise", this::synchronise) && step("export", this::export)
                    && step("left-out", this::leftOut) && step("inconsistency", this::inconsistency)
                    && step("cancel", this::cancel) && step("sparql", this::sparql)
                    && step("time-out", this::timeOut);
            Runtime.getRuntime().halt(passed ? 0 : 1);
        }, "tour").start();
    }

    @Override
    public void dispose() {
        // The tour ends the process.
    }

    private boolean step(String name, Step step) {
        try {
            try {
                step.take();
            } finally {
                photograph(name);
            }
            System.out.println("Tour passed " + name);
            return true;
        } catch (Exception | AssertionError | LinkageError e) {
            e.printStackTrace();
            return false;
        }
    }

    private void photograph(String name) throws Exception {
        Screen.photograph(new File(reports, name + ".png"));
    }

    private OWLClass named(String name) {
        return factory.getOWLClass(IRI.create(NAMESPACE + name));
    }

    private OWLObjectProperty role(String name) {
        return factory.getOWLObjectProperty(IRI.create(NAMESPACE + name));
    }

    private OWLNamedIndividual individual(String name) {
        return factory.getOWLNamedIndividual(IRI.create(NAMESPACE + name));
    }

    private void awaitStatus(ReasonerStatus status) throws Exception {
        await(status.name(), () -> manager.getOWLReasonerManager().getReasonerStatus() == status);
    }

    private void select(OWLEntity entity) throws Exception {
        run(() -> getEditorKit().getOWLWorkspace().getOWLSelectionModel().setSelectedEntity(entity));
    }

    private static Stream<Object> items(Component root) {
        return all(root, JList.class).map(list -> ((JList<?>) list).getModel())
                .flatMap(model -> IntStream.range(0, model.getSize()).mapToObj(model::getElementAt));
    }

    private static void awaitRow(Component root, OWLAxiom axiom, boolean inferred) throws Exception {
        await("the row " + axiom, () -> items(root).filter(OWLFrameSectionRow.class::isInstance)
                .map(item -> (OWLFrameSectionRow<?, ?, ?>) item)
                .anyMatch(row -> row.isInferred() == inferred && axiom.equals(row.getAxiom())));
    }

    private void edit(boolean adds, OWLAxiom... axioms) throws Exception {
        OWLOntology ontology = manager.getActiveOntology();
        run(() -> manager.applyChanges(Arrays.stream(axioms)
                .map(axiom -> adds ? new AddAxiom(ontology, axiom) : new RemoveAxiom(ontology, axiom))
                .collect(Collectors.toList())));
    }

    private void start() throws Exception {
        await("the ontology", () -> manager.getActiveOntology() != null
                && manager.getActiveOntology().containsEntityInSignature(named("Crab")));
        window = await("the window", () -> SwingUtilities.getWindowAncestor(getEditorKit().getWorkspace()));
        await("the window to show", window::isShowing);
        run(() -> window.setBounds(new Rectangle(Toolkit.getDefaultToolkit().getScreenSize())));
        press(window, "Pincer");
        press(window, "Start reasoner");
        awaitStatus(ReasonerStatus.INITIALIZED);
    }

    private void classes() throws Exception {
        selectTab(window, "Entities");
        View hierarchy = find(window, View.class, view -> view.getId().endsWith("OWLAssertedClassHierarchy"));
        run(() -> hierarchy.setViewMode(ViewMode.INFERRED));
        select(named("HermitCrab"));
        awaitRow(window, factory.getOWLSubClassOfAxiom(named("HermitCrab"), named("Squatter")), true);
        OWLObjectTree<?> tree = find(hierarchy, OWLObjectTree.class, any -> true);
        await("Decapod under PinchingAnimal", () -> {
            for (int row = 0; row < tree.getRowCount(); row++) {
                tree.expandRow(row);
                OWLObjectTreeNode<?> node = (OWLObjectTreeNode<?>) tree.getPathForRow(row).getLastPathComponent();
                Object parent = ((OWLObjectTreeNode<?>) node.getParent()).getUserObject();
                if (named("Decapod").equals(node.getUserObject()) && named("PinchingAnimal").equals(parent)) {
                    return true;
                }
            }
            return false;
        });
    }

    private void explanation() throws Exception {
        OWLAxiom inferred = factory.getOWLSubClassOfAxiom(named("Whelk"), named("Predator"));
        run(() -> manager.getExplanationManager().handleExplain((Frame) window, inferred));
        JDialog dialog = dialog("Explanation for");
        JComboBox<?> services = find(dialog, JComboBox.class, any -> true);
        run(() -> services.setSelectedIndex(services.getItemAt(0).toString().equals("Pincer") ? 0 : 1));
        awaitText(dialog, "each is needed");
        awaitRow(dialog, factory.getOWLSubClassOfAxiom(named("Mussel"), named("Mollusc")), false);
        JTree steps = find(dialog, JTree.class, any -> true);
        await("the steps", () -> steps.getRowCount() > 6
                && steps.getPathForRow(0).getLastPathComponent().toString().equals("Whelk SubClassOf Predator"));
        await("the steps to fold and unfold", () -> {
            int rows = steps.getRowCount();
            steps.collapseRow(0);
            boolean isFolded = steps.getRowCount() == 1;
            steps.expandRow(0);
            return isFolded && steps.getRowCount() == rows;
        });
        photograph("steps-dialog");
        press(dialog, "Find more");
        awaitText(dialog, "no other explanation");
        photograph("explanation-dialog");

        // The stock service builds many small reasoners through our factory.
        SwingUtilities.invokeLater(() -> services.setSelectedIndex(1 - services.getSelectedIndex()));
        await("the stock explanation", () -> items(dialog).filter(OWLFrameSectionRow.class::isInstance)
                .anyMatch(row -> row.getClass().getName().contains("Justification")));
        close(dialog, "OK");
    }

    private void whyNot() throws Exception {
        press(window, "Why not?");
        JDialog dialog = dialog("Why not?");
        ExpressionEditor<?> editor = find(dialog, ExpressionEditor.class, any -> true);
        String[][] questions = {{"herman eats molly", "This follows"}, {"Mussel SubClassOf Unicorn", "Unicorn"},
            {"herman Type eats only Mollusc", "Only the open world"}, {"molly SameAs larry", "inconsistent"},
            {"Transitive: partOf", "This follows"}, {"eats SubPropertyOf hasPart", "not (hasPart value"},
            {"Mussel SubClassOf Predator", "Mussel SubClassOf eats some Animal"}};
        for (String[] question : questions) {
            run(() -> editor.setText(question[0]));
            press(dialog, "Why not?");
            await(question[1], () -> all(dialog, JTextArea.class).anyMatch(it -> it.getText().contains(question[1])));
        }
        awaitText(dialog, "hasPart something that is Shell");
        photograph("why-not-dialog");
        close(dialog, "OK");
    }

    private void properties() throws Exception {
        select(role("limbOf"));
        awaitRow(window, factory.getOWLSubObjectPropertyOfAxiom(role("limbOf"), role("partOf")), true);
        for (String tab : Arrays.asList("Data properties", "Object properties")) {
            selectTab(window, tab);
            run(() -> all(window, View.class).filter(view -> view.getId().endsWith("PropertyTree"))
                    .forEach(view -> view.setViewMode(ViewMode.INFERRED)));
        }
    }

    private void individuals() throws Exception {
        select(individual("molly"));
        awaitRow(window, factory.getOWLClassAssertionAxiom(named("Prey"), individual("molly")), true);
        awaitRow(window, factory.getOWLObjectPropertyAssertionAxiom(
                role("eatenBy"), individual("molly"), individual("herman")), true);
    }

    private void query() throws Exception {
        selectTab(window, "DL Query");
        ExpressionEditor<?> editor = find(window, ExpressionEditor.class, any -> true);
        run(() -> editor.setText("Crustacean and livesIn value shore"));
        press(window, "Instances");
        press(window, "Execute");
        await("the results", () -> items(window).map(Object::toString)
                .filter(item -> item.contains("FiddlerCrab") || item.contains("herman")).count() == 2);
    }

    private void synchronise() throws Exception {
        selectTab(window, "Entities");
        edit(true, factory.getOWLSubClassOfAxiom(
                named("Lobster"), factory.getOWLObjectSomeValuesFrom(role("eats"), named("Crab"))));
        awaitStatus(ReasonerStatus.OUT_OF_SYNC);
        press(window, "Synchronize reasoner");
        awaitStatus(ReasonerStatus.INITIALIZED);
        select(named("Lobster"));
        awaitRow(window, factory.getOWLSubClassOfAxiom(named("Lobster"), named("Predator")), true);
    }

    private void export() throws Exception {
        File exported = new File(reports, "exported.owl");
        press(window, "Export inferred axioms as ontology");
        JDialog wizard = dialog("Export inferred axioms");
        run(() -> all(wizard, JCheckBox.class).forEach(box -> box.setSelected(true)));
        for (int page = 0; page < 3; page++) {
            press(wizard, "Continue");
        }
        JTextField location = find(wizard, JTextField.class, any -> true);
        run(() -> location.setText(exported.getPath()));
        press(wizard, "Continue");
        close(wizard, "Finish");
        close(dialog("Export finished"), "OK");
        OWLOntology result = OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(exported);
        for (OWLAxiom expected : Arrays.asList(factory.getOWLSubClassOfAxiom(named("Lobster"), named("LargeAnimal")),
                factory.getOWLDisjointClassesAxiom(named("Crab"), named("Whelk")),
                factory.getOWLTransitiveObjectPropertyAxiom(role("partOf")),
                factory.getOWLClassAssertionAxiom(named("Predator"), individual("herman")))) {
            if (!result.containsAxiom(expected)) {
                throw new AssertionError("the export lacks " + expected);
            }
        }
    }

    private void leftOut() throws Exception {
        OWLAxiom flaw = factory.getOWLFunctionalObjectPropertyAxiom(role("partOf"));
        edit(true, flaw);
        press(window, "Synchronize reasoner");
        JDialog dialog = dialog("Pincer left something out");
        awaitText(dialog, "Functional: partOf");
        photograph("left-out-dialog");
        close(dialog, "OK");
        edit(false, flaw);
    }

    private void inconsistency() throws Exception {
        OWLAxiom mistake = factory.getOWLClassAssertionAxiom(named("Mollusc"), individual("herman"));
        edit(true, mistake);
        press(window, "Synchronize reasoner");
        JDialog help = dialog("Help for inconsistent ontologies");
        press(help, "Pincer");
        close(help, "Explain");
        JDialog dialog = dialog("Why the ontology is inconsistent");
        awaitRow(dialog, mistake, false);
        photograph("inconsistency-dialog");
        close(dialog, "OK");
        edit(false, mistake);
        press(window, "Synchronize reasoner");
        awaitStatus(ReasonerStatus.INITIALIZED);
    }

    /** Adds a pigeonhole problem, which outlasts any test. */
    private void cancel() throws Exception {
        int holes = 22;
        List<OWLAxiom> axioms = new ArrayList<>();
        for (int number = 0; number <= holes; number++) {
            int fixed = number;
            axioms.add(factory.getOWLSubClassOfAxiom(named("Hard"), factory.getOWLObjectUnionOf(IntStream
                    .range(0, holes).mapToObj(hole -> named("P" + fixed + "H" + hole)).toArray(OWLClass[]::new))));
            axioms.add(factory.getOWLDisjointClassesAxiom(IntStream.rangeClosed(0, holes)
                    .mapToObj(pigeon -> named("P" + pigeon + "H" + fixed)).toArray(OWLClass[]::new)));
        }
        edit(true, axioms.toArray(new OWLAxiom[0]));
        press(window, "Synchronize reasoner");
        JDialog progress = dialog("Reasoner progress");
        find(progress, JLabel.class, label -> !label.getText().matches("|Loading|Classifying.*"));
        photograph("progress-dialog");
        close(progress, "Cancel");
        awaitStatus(ReasonerStatus.REASONER_NOT_INITIALIZED);
    }

    /** The first query needs the hard class that the last step left. */
    private void sparql() throws Exception {
        View view = Screen.get(() -> getEditorKit().getWorkspace()
                .showResultsView("org.pincer.sparql", true, Workspace.BOTTOM_RESULTS_VIEW));
        JTextArea editor = find(view, JTextArea.class, JTextArea::isEditable);
        run(() -> editor.setText("ASK { :Hard rdfs:subClassOf owl:Nothing }"));
        press(view, "Run");
        press(view, "Cancel");
        awaitText(view, "Cancelled");
        run(() -> editor.setText("SELECT ?x ('<html><b>text' AS ?y) { ?x owl:sameAs :herman }"));
        press(view, "Run");
        JTable table = find(view, JTable.class, it -> it.getRowCount() > 0 && "herman".equals(it.getValueAt(0, 0)));
        await("plain text", () -> ((JLabel) table.prepareRenderer(table.getCellRenderer(0, 1), 0, 1))
                .getClientProperty("html") == null);
        QueryTour.take(view, editor, table, reports);
    }

    private void timeOut() throws Exception {
        press(find(window, JMenu.class, menu -> menu.getText().equals("Reasoner")), "Configure");
        JDialog preferences = dialog("Preferences");
        selectTab(preferences, "Pincer");
        JSpinner seconds = find(preferences, JSpinner.class,
                spinner -> spinner.getAccessibleContext().getAccessibleName().startsWith("Time-out"));
        run(() -> seconds.setValue(1));
        photograph("preferences-dialog");
        close(preferences, "OK");
        press(window, "Start reasoner");
        awaitText(dialog("Pincer stopped"), "time limit");
        awaitStatus(ReasonerStatus.REASONER_NOT_INITIALIZED);
    }
}
