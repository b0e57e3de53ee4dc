<?xml version="1.0" encoding="UTF-8"?>
<corpus version="1" lang="toy">
<document>Ada <vg fmverb="leave" predicate="leave" conjugation="perfect" tense="present" verb_form="finite" perfect="true" voice="active" negated="true" number="singular" basis="structural" chain="leave"><vgp>has</vgp> <vgp>not</vgp> just <vgp>left</vgp></vg>. They <vg fmverb="walk" predicate="walk" conjugation="simple" tense="present" verb_form="finite" voice="active" number="plural" basis="structural" chain="move&gt;walk"><vgp>move</vgp> <vgp>to</vgp> <vgp>walk</vgp></vg>. Ada <vg fmverb="walk" predicate="walk" conjugation="simple" tense="present" verb_form="finite" voice="active" number="singular" basis="heuristic" chain="walk"><vgp>walks</vgp></vg>. long walks</document>
</corpus>
