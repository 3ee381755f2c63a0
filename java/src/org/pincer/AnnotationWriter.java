package org.pincer;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.HasDomain;
import org.semanticweb.owlapi.model.HasIRI;
import org.semanticweb.owlapi.model.HasProperty;
import org.semanticweb.owlapi.model.HasRange;
import org.semanticweb.owlapi.model.HasSubject;
import org.semanticweb.owlapi.model.OWLAnnotationAssertionAxiom;
import org.semanticweb.owlapi.model.OWLAnonymousIndividual;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLSubAnnotationPropertyOfAxiom;
import org.semanticweb.owlapi.model.PrefixManager;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

/** Turns the prefixes and the annotation axioms of an ontology into what {@code query.rs} reads. */
final class AnnotationWriter {
    private final List<Object> arguments;

    private AnnotationWriter(List<Object> arguments) {
        this.arguments = arguments;
    }

    /** Those with which the ontology was read, or that were given to its format since. */
    static void writePrefixes(OWLOntology ontology, List<Object> arguments) {
        Object format = ontology.getOWLOntologyManager().getOntologyFormat(ontology);
        Map<String, String> prefixes = format instanceof PrefixManager
                ? ((PrefixManager) format).getPrefixName2PrefixMap() : Collections.emptyMap();
        arguments.add(prefixes.size());
        prefixes.forEach((name, namespace) -> Collections.addAll(arguments, name.replaceFirst(":$", ""), namespace));
    }

    static void write(OWLOntology ontology, List<Object> arguments) {
        AnnotationWriter out = new AnnotationWriter(arguments);
        // The casts avoid getters whose erased types differ between versions of the OWL API.
        for (OWLAnnotationAssertionAxiom axiom : ontology.getAxioms(AxiomType.ANNOTATION_ASSERTION)) {
            out.triple(((HasSubject<?>) axiom).getSubject(), property(axiom), axiom.getValue());
        }
        for (OWLSubAnnotationPropertyOfAxiom axiom : ontology.getAxioms(AxiomType.SUB_ANNOTATION_PROPERTY_OF)) {
            out.triple(axiom.getSubProperty(), OWLRDFVocabulary.RDFS_SUB_PROPERTY_OF, axiom.getSuperProperty());
        }
        for (OWLAxiom axiom : ontology.getAxioms(AxiomType.ANNOTATION_PROPERTY_DOMAIN)) {
            out.triple(property(axiom), OWLRDFVocabulary.RDFS_DOMAIN, ((HasDomain<?>) axiom).getDomain());
        }
        for (OWLAxiom axiom : ontology.getAxioms(AxiomType.ANNOTATION_PROPERTY_RANGE)) {
            out.triple(property(axiom), OWLRDFVocabulary.RDFS_RANGE, ((HasRange<?>) axiom).getRange());
        }
        for (OWLDeclarationAxiom axiom : ontology.getAxioms(AxiomType.DECLARATION)) {
            if (axiom.getEntity().isOWLAnnotationProperty()) {
                out.triple(axiom.getEntity(), OWLRDFVocabulary.RDF_TYPE, OWLRDFVocabulary.OWL_ANNOTATION_PROPERTY);
            }
        }
    }

    private static Object property(OWLAxiom axiom) {
        return ((HasProperty<?>) axiom).getProperty();
    }

    private void triple(Object subject, Object property, Object value) {
        Collections.addAll(arguments, name(subject), name(property));
        if (value instanceof OWLLiteral) {
            OWLLiteral literal = (OWLLiteral) value;
            String datatype = literal.hasLang() || literal.isRDFPlainLiteral() ? "" : name(literal.getDatatype());
            Collections.addAll(arguments, literal.getLiteral(), true, datatype, literal.getLang());
        } else {
            Collections.addAll(arguments, name(value), false);
        }
    }

    private static String name(Object named) {
        if (named instanceof OWLAnonymousIndividual) {
            return ((OWLAnonymousIndividual) named).getID().getID();
        }
        return (named instanceof HasIRI ? ((HasIRI) named).getIRI() : named).toString();
    }
}
