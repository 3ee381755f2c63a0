/** Pincer for the OWL API, versions 4.5 and 5. Start at {@link org.pincer.PincerReasonerFactory}. */
package org.pincer;
