<?xml version="1.0" encoding="UTF-8"?>
<corpus version="1" lang="toy">
<document>Ada <vg fmverb="leave" tense="present" verb_form="finite" perfect="true" voice="active" negated="true" number="singular"><vgp>has</vgp> <vgp>not</vgp> just <vgp>left</vgp></vg>. They <vg fmverb="walk" chain="move walk" tense="present" verb_form="finite" voice="active" number="plural"><vgp>move</vgp> <vgp>to</vgp> <vgp>walk</vgp></vg>. Ada <vg fmverb="walk" tense="present" verb_form="finite" voice="active" number="singular"><vgp>walks</vgp></vg>. long walks</document>
</corpus>
